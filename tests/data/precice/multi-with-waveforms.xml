<?xml version="1.0" encoding="UTF-8" ?>
<!-- A multi scheme of only two participants, whose data are cubic in time within a window. -->
<precice-configuration>
  <profiling mode="off" />
  <data:vector name="Stress" waveform-degree="3" />
  <data:vector name="Displacement" waveform-degree="3" />
  <mesh name="Wet" dimensions="3"><use-data name="Stress" /><use-data name="Displacement" /></mesh>
  <mesh name="Dry" dimensions="3"><use-data name="Stress" /><use-data name="Displacement" /></mesh>
  <participant name="Flow">
    <provide-mesh name="Wet" />
    <receive-mesh name="Dry" from="Wall" />
    <write-data name="Stress" mesh="Wet" />
    <read-data name="Displacement" mesh="Wet" />
    <mapping:nearest-projection direction="write" from="Wet" to="Dry" constraint="consistent" />
    <mapping:nearest-projection direction="read" from="Dry" to="Wet" constraint="consistent" />
  </participant>
  <participant name="Wall">
    <provide-mesh name="Dry" />
    <read-data name="Stress" mesh="Dry" />
    <write-data name="Displacement" mesh="Dry" />
  </participant>
  <m2n:sockets acceptor="Flow" connector="Wall" />
  <coupling-scheme:multi>
    <participant name="Flow" control="true" />
    <participant name="Wall" />
    <time-window-size value="0.025" />
    <max-time value="0.2" />
    <exchange data="Stress" mesh="Dry" from="Flow" to="Wall" initialize="true" substeps="true" />
    <exchange data="Displacement" mesh="Dry" from="Wall" to="Flow" initialize="true" substeps="true" />
    <max-iterations value="10" />
    <relative-convergence-measure data="Stress" mesh="Dry" limit="1e-10" />
    <relative-convergence-measure data="Displacement" mesh="Dry" limit="1e-10" />
  </coupling-scheme:multi>
</precice-configuration>
