<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- nCUBE 2: custom 20 MHz processors on a wormhole-routed hypercube. Every constant is assumed,
     but for the size of Sandia's machine (Oh 1993) and the links' published peak rate. -->
<platform version="4.1">
  <cluster id="ncube2" prefix="node-" suffix="" radical="0-1023" speed="330kf" bw="2.2MBps" lat="2us"
           topology="TORUS" topo_parameters="2,2,2,2,2,2,2,2,2,2" sharing_policy="SPLITDUPLEX">
    <prop id="summary" value="nCUBE 2 (1989): wormhole-routed hypercube of up to 8,192 nodes"/>
    <prop id="priced_at_speed" value="330kf"/>
    <prop id="indexed_multiply_add" value="6us"/>
    <prop id="dense_multiply_add" value="0.85 * indexed_multiply_add"/>
    <prop id="index_step" value="0.15 * indexed_multiply_add"/>
    <prop id="divide" value="1 * indexed_multiply_add"/>
    <prop id="square_root" value="1.5 * indexed_multiply_add"/>
    <prop id="word_copy" value="0.15 * indexed_multiply_add"/>
    <prop id="loop_setup" value="1 * indexed_multiply_add"/>
    <prop id="send_overhead" value="100us"/>
    <prop id="receive_overhead" value="80us"/>
    <prop id="send_per_byte" value="50ns"/>
    <prop id="receive_per_byte" value="50ns"/>
    <prop id="poll_overhead" value="15us"/>
    <prop id="memory_bytes" value="4MiB"/>
  </cluster>
</platform>
