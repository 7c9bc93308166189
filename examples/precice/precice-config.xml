<?xml version="1.0" encoding="UTF-8" ?>
<precice-configuration>
  <log>
    <sink filter="%Severity% > warning" />
  </log>
  <profiling mode="off" />

  <data:vector name="Displacement" />
  <data:vector name="Stress" />

  <mesh name="Fluid-Mesh" dimensions="2">
    <use-data name="Displacement" />
    <use-data name="Stress" />
  </mesh>
  <mesh name="Solid-Mesh" dimensions="2">
    <use-data name="Displacement" />
    <use-data name="Stress" />
  </mesh>

  <!-- The interface lies at one y, so the mappings leave that coordinate out. -->
  <participant name="Fluid">
    <provide-mesh name="Fluid-Mesh" />
    <receive-mesh name="Solid-Mesh" from="Solid" />
    <read-data name="Displacement" mesh="Fluid-Mesh" />
    <write-data name="Stress" mesh="Fluid-Mesh" />
    <mapping:rbf-global-direct direction="read" from="Solid-Mesh" to="Fluid-Mesh" constraint="consistent" y-dead="true">
      <basis-function:compact-polynomial-c6 support-radius="1.5" />
    </mapping:rbf-global-direct>
    <mapping:rbf-global-direct direction="write" from="Fluid-Mesh" to="Solid-Mesh" constraint="consistent" y-dead="true">
      <basis-function:compact-polynomial-c6 support-radius="1.5" />
    </mapping:rbf-global-direct>
  </participant>

  <participant name="Solid">
    <provide-mesh name="Solid-Mesh" />
    <read-data name="Stress" mesh="Solid-Mesh" />
    <write-data name="Displacement" mesh="Solid-Mesh" />
  </participant>

  <m2n:sockets acceptor="Fluid" connector="Solid" network="lo" />

  <!-- With the wall first, the first guess of a window is the last load, which is a good one. -->
  <coupling-scheme:serial-implicit>
    <participants first="Solid" second="Fluid" />
    <time-window-size value="0.03125" />
    <max-time-windows value="20" />
    <exchange data="Stress" mesh="Solid-Mesh" from="Fluid" to="Solid" initialize="true" />
    <exchange data="Displacement" mesh="Solid-Mesh" from="Solid" to="Fluid" initialize="true" />
    <max-iterations value="100" />
    <relative-convergence-measure data="Stress" mesh="Solid-Mesh" limit="1e-6" strict="true" />
    <acceleration:IQN-ILS>
      <data name="Stress" mesh="Solid-Mesh" />
      <initial-relaxation value="0.05" />
      <max-used-iterations value="60" />
      <time-windows-reused value="8" />
      <filter type="QR2" limit="1e-3" />
    </acceleration:IQN-ILS>
  </coupling-scheme:serial-implicit>
</precice-configuration>
