<?xml version="1.0" encoding="UTF-8" ?>
<!-- The wall goes first, sends its velocity too, and maps the traction that it reads. -->
<precice-configuration>
  <profiling mode="off" />
  <data:vector name="Traction" />
  <data:vector name="Velocity" />
  <data:vector name="Displacement" />
  <mesh name="Wet" dimensions="2">
    <use-data name="Traction" /><use-data name="Velocity" /><use-data name="Displacement" />
  </mesh>
  <mesh name="Dry" dimensions="2">
    <use-data name="Traction" /><use-data name="Velocity" /><use-data name="Displacement" />
  </mesh>
  <participant name="Flow">
    <provide-mesh name="Wet" />
    <receive-mesh name="Dry" from="Wall" />
    <write-data name="Traction" mesh="Wet" />
    <read-data name="Velocity" mesh="Wet" />
    <read-data name="Displacement" mesh="Wet" />
    <mapping:nearest-neighbor direction="read" from="Dry" to="Wet" constraint="consistent" />
  </participant>
  <participant name="Wall">
    <provide-mesh name="Dry" />
    <receive-mesh name="Wet" from="Flow" />
    <read-data name="Traction" mesh="Dry" />
    <write-data name="Velocity" mesh="Dry" />
    <write-data name="Displacement" mesh="Dry" />
    <mapping:nearest-projection direction="read" from="Wet" to="Dry" constraint="consistent" />
  </participant>
  <m2n:sockets acceptor="Flow" connector="Wall" network="lo" />
  <coupling-scheme:serial-explicit>
    <participants first="Wall" second="Flow" />
    <time-window-size value="1/40" />
    <max-time-windows value="8" />
    <exchange data="Velocity" mesh="Dry" from="Wall" to="Flow" initialize="on" />
    <exchange data="Displacement" mesh="Dry" from="Wall" to="Flow" initialize="on" />
    <exchange data="Traction" mesh="Wet" from="Flow" to="Wall" initialize="on" />
  </coupling-scheme:serial-explicit>
</precice-configuration>
