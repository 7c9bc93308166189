<?xml version="1.0" encoding="UTF-8" ?>
<!-- The fluid chooses the time windows, and the data's names do not say what they are. -->
<precice-configuration>
  <profiling mode="off" />
  <data:vector name="Push" />
  <data:vector name="Shape" />
  <mesh name="Wet" dimensions="2"><use-data name="Push" /><use-data name="Shape" /></mesh>
  <mesh name="Dry" dimensions="2"><use-data name="Push" /><use-data name="Shape" /></mesh>
  <participant name="Flow">
    <provide-mesh name="Wet" />
    <write-data name="Push" mesh="Wet" />
    <read-data name="Shape" mesh="Wet" />
  </participant>
  <participant name="Wall">
    <provide-mesh name="Dry" />
    <receive-mesh name="Wet" from="Flow" />
    <read-data name="Push" mesh="Dry" />
    <write-data name="Shape" mesh="Dry" />
    <mapping:nearest-neighbor direction="read" from="Wet" to="Dry" constraint="conservative" />
    <mapping:nearest-neighbor direction="write" from="Dry" to="Wet" constraint="consistent" />
  </participant>
  <m2n:sockets acceptor="Flow" connector="Wall" />
  <coupling-scheme:serial-implicit>
    <participants first="Flow" second="Wall" />
    <time-window-size method="first-participant" />
    <max-time value="0.2" />
    <exchange data="Push" mesh="Wet" from="Flow" to="Wall" initialize="true" substeps="false" />
    <exchange data="Shape" mesh="Wet" from="Wall" to="Flow" initialize="true" substeps="false" />
    <max-iterations value="20" />
    <absolute-convergence-measure data="Shape" mesh="Wet" limit="1e-13" />
    <acceleration:aitken>
      <data name="Shape" mesh="Wet" />
      <initial-relaxation value="0.4" />
    </acceleration:aitken>
  </coupling-scheme:serial-implicit>
</precice-configuration>
