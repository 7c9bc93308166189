<?xml version="1.0" encoding="UTF-8" ?>
<!-- The wall has no mesh of its own, and works on the fluid's vertices. -->
<precice-configuration>
  <profiling mode="off" />
  <data:vector name="Force" />
  <data:vector name="Displacement" />
  <mesh name="Wet" dimensions="2"><use-data name="Force" /><use-data name="Displacement" /></mesh>
  <participant name="Flow">
    <provide-mesh name="Wet" />
    <write-data name="Force" mesh="Wet" />
    <read-data name="Displacement" mesh="Wet" />
  </participant>
  <participant name="Wall">
    <receive-mesh name="Wet" from="Flow" api-access="true" />
    <read-data name="Force" mesh="Wet" />
    <write-data name="Displacement" mesh="Wet" />
  </participant>
  <m2n:sockets acceptor="Flow" connector="Wall" />
  <coupling-scheme:parallel-explicit>
    <participants first="Flow" second="Wall" />
    <time-window-size value="0.025" />
    <max-time value="0.2" />
    <exchange data="Force" mesh="Wet" from="Flow" to="Wall" />
    <exchange data="Displacement" mesh="Wet" from="Wall" to="Flow" />
  </coupling-scheme:parallel-explicit>
</precice-configuration>
