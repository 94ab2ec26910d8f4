<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- The iPSC/2's processors with free communication and no limit on memory. What keeps a run on it
     from perfect speed-up is the algorithm alone. Every constant is assumed: the prices of work are
     those of ipsc2.xml. -->
<platform version="4.1">
  <cluster id="ideal" prefix="node-" suffix="" radical="0-1023" speed="130kf" bw="1000000TBps" lat="0s"
           topology="TORUS" topo_parameters="2,2,2,2,2,2,2,2,2,2" sharing_policy="FATPIPE">
    <prop id="summary" value="The iPSC/2's processors, with free communication"/>
    <prop id="priced_at_speed" value="130kf"/>
    <prop id="indexed_multiply_add" value="15.18us"/>
    <prop id="loop_setup" value="4.929us"/>
    <prop id="dense_multiply_add" value="0.85 * indexed_multiply_add"/>
    <prop id="index_step" value="0.15 * indexed_multiply_add"/>
    <prop id="divide" value="1 * indexed_multiply_add"/>
    <prop id="square_root" value="1.5 * indexed_multiply_add"/>
    <prop id="word_copy" value="0.15 * indexed_multiply_add"/>

    <!-- For `uncertainty`: by what factors each constant may be off. All are assumed. -->
    <prop id="range.indexed_multiply_add" value="0.93, 1.07"/>
    <prop id="range.dense_multiply_add" value="0.47, 1.18"/>
    <prop id="range.index_step" value="0.6, 1.6"/>
    <prop id="range.word_copy" value="0.6, 1.6"/>
    <prop id="range.divide" value="0.5, 2"/>
    <prop id="range.square_root" value="0.5, 2"/>
    <prop id="range.loop_setup" value="0.5, 2"/>
  </cluster>
</platform>
