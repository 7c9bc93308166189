<?xml version="1.0" encoding="UTF-8" ?>
<!-- A finite-volume fluid on a slab. It has forces at its faces and motion at its nodes. -->
<precice-configuration>
  <profiling mode="off" />
  <data:vector name="Force0" />
  <data:vector name="DisplacementDelta0" />
  <mesh name="Faces" dimensions="3"><use-data name="Force0" /></mesh>
  <mesh name="Nodes" dimensions="3"><use-data name="DisplacementDelta0" /></mesh>
  <mesh name="Skin" dimensions="3">
    <use-data name="Force0" />
    <use-data name="DisplacementDelta0" />
  </mesh>
  <participant name="Flow">
    <provide-mesh name="Faces" />
    <provide-mesh name="Nodes" />
    <receive-mesh name="Skin" from="Wall" />
    <write-data name="Force0" mesh="Faces" />
    <read-data name="DisplacementDelta0" mesh="Nodes" />
    <mapping:nearest-projection direction="write" from="Faces" to="Skin" constraint="conservative" />
    <mapping:nearest-projection direction="read" from="Skin" to="Nodes" constraint="consistent" />
  </participant>
  <participant name="Wall">
    <provide-mesh name="Skin" />
    <read-data name="Force0" mesh="Skin" />
    <write-data name="DisplacementDelta0" mesh="Skin" />
  </participant>
  <m2n:sockets acceptor="Wall" connector="Flow" />
  <coupling-scheme:parallel-implicit>
    <participants first="Flow" second="Wall" />
    <time-window-size value="0.025" />
    <max-time value="0.2" />
    <exchange data="Force0" mesh="Skin" from="Flow" to="Wall" initialize="yes" />
    <exchange data="DisplacementDelta0" mesh="Skin" from="Wall" to="Flow" />
    <max-iterations value="30" />
    <relative-convergence-measure data="Force0" mesh="Skin" limit="1e-7" />
    <relative-convergence-measure data="DisplacementDelta0" mesh="Skin" limit="1e-7" />
    <acceleration:IQN-ILS>
      <data name="Force0" mesh="Skin" />
      <data name="DisplacementDelta0" mesh="Skin" />
      <initial-relaxation value="0.3" />
      <max-used-iterations value="40" />
      <time-windows-reused value="5" />
      <preconditioner type="residual-sum" />
      <filter type="QR2" limit="1e-3" />
    </acceleration:IQN-ILS>
  </coupling-scheme:parallel-implicit>
</precice-configuration>
