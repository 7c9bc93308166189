<?xml version="1.0" encoding="UTF-8" ?>
<!-- One fluid between two walls, with a scheme for each. -->
<precice-configuration>
  <profiling mode="off" />
  <data:vector name="Force" />
  <data:vector name="Displacement" />
  <mesh name="Ceiling" dimensions="2"><use-data name="Force" /><use-data name="Displacement" /></mesh>
  <mesh name="Floor" dimensions="2"><use-data name="Force" /><use-data name="Displacement" /></mesh>
  <mesh name="Upper" dimensions="2"><use-data name="Force" /><use-data name="Displacement" /></mesh>
  <mesh name="Lower" dimensions="2"><use-data name="Force" /><use-data name="Displacement" /></mesh>
  <participant name="Flow">
    <provide-mesh name="Ceiling" />
    <provide-mesh name="Floor" />
    <receive-mesh name="Upper" from="Wall" />
    <receive-mesh name="Lower" from="Base" />
    <write-data name="Force" mesh="Ceiling" />
    <write-data name="Force" mesh="Floor" />
    <read-data name="Displacement" mesh="Ceiling" />
    <read-data name="Displacement" mesh="Floor" />
    <mapping:rbf direction="write" from="Ceiling" to="Upper" constraint="conservative">
      <basis-function:thin-plate-splines />
    </mapping:rbf>
    <mapping:nearest-neighbor direction="write" from="Floor" to="Lower" constraint="conservative" />
    <mapping:nearest-projection direction="read" from="Upper" to="Ceiling" constraint="consistent" />
    <mapping:nearest-neighbor direction="read" from="Lower" to="Floor" constraint="consistent" />
  </participant>
  <participant name="Wall">
    <provide-mesh name="Upper" />
    <read-data name="Force" mesh="Upper" />
    <write-data name="Displacement" mesh="Upper" />
  </participant>
  <participant name="Base">
    <provide-mesh name="Lower" />
    <read-data name="Force" mesh="Lower" />
    <write-data name="Displacement" mesh="Lower" />
  </participant>
  <m2n:sockets acceptor="Flow" connector="Wall" />
  <m2n:sockets acceptor="Flow" connector="Base" />
  <coupling-scheme:serial-explicit>
    <participants first="Flow" second="Wall" />
    <time-window-size value="0.025" />
    <max-time value="0.2" />
    <exchange data="Force" mesh="Upper" from="Flow" to="Wall" />
    <exchange data="Displacement" mesh="Upper" from="Wall" to="Flow" />
  </coupling-scheme:serial-explicit>
  <coupling-scheme:serial-explicit>
    <participants first="Flow" second="Base" />
    <time-window-size value="0.025" />
    <max-time value="0.2" />
    <exchange data="Force" mesh="Lower" from="Flow" to="Base" />
    <exchange data="Displacement" mesh="Lower" from="Base" to="Flow" />
  </coupling-scheme:serial-explicit>
</precice-configuration>
