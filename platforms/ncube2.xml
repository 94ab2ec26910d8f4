<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- nCUBE 2: custom 20 MHz processors on a wormhole-routed hypercube.

     Each constant is published, assumed, or fitted. The fitted ones come from
         sparsecube calibrate ncube2
     which uses the rows of Oh 1993 that fit.rows names, within the ranges fit.NAME. -->
<platform version="4.1">
  <!-- radical: published, the machine at Sandia (Oh 1993, section 2.2).
       bw: assumed, the peak rate that second-hand summaries give.
       lat: assumed, for each hop.
       speed: assumed and nominal. The prices of work scale with priced_at_speed / speed. -->
  <cluster id="ncube2" prefix="node-" suffix="" radical="0-1023" speed="330kf" bw="2.2MBps" lat="2us"
           topology="TORUS" topo_parameters="2,2,2,2,2,2,2,2,2,2" sharing_policy="SPLITDUPLEX">
    <prop id="summary" value="nCUBE 2 (1989): wormhole-routed hypercube of up to 8,192 nodes"/>
    <prop id="priced_at_speed" value="330kf"/>

    <!-- Fitted. -->
    <prop id="indexed_multiply_add" value="6.057us"/>
    <prop id="loop_setup" value="3.816us"/>
    <prop id="send_overhead" value="121.4us"/>
    <prop id="send_per_byte" value="70.27ns"/>

    <!-- Assumed: the five rows cannot tell the two ends of a message apart. -->
    <prop id="receive_overhead" value="0.8 * send_overhead"/>
    <prop id="receive_per_byte" value="1 * send_per_byte"/>
    <!-- Assumed, in the proportions of ipsc2.xml. -->
    <prop id="dense_multiply_add" value="0.85 * indexed_multiply_add"/>
    <prop id="index_step" value="0.15 * indexed_multiply_add"/>
    <prop id="divide" value="1 * indexed_multiply_add"/>
    <prop id="square_root" value="1.5 * indexed_multiply_add"/>
    <prop id="word_copy" value="0.15 * indexed_multiply_add"/>
    <!-- Assumed. -->
    <prop id="poll_overhead" value="15us"/>
    <prop id="host_slowdown" value="1"/>
    <prop id="integer_bytes" value="4"/>
    <prop id="real_bytes" value="8"/>
    <!-- Assumed: nodes had 1 to 64 MB, and this holds Oh's problems at these word sizes. -->
    <prop id="memory_bytes" value="8MiB"/>

    <prop id="fit.scenarios" value="papers/oh-1993/table-0.json, papers/oh-1993/table-4.json"/>
    <prop id="fit.rows" value="table=0; table=4, nodes=64; table=4, nodes=128"/>
    <prop id="fit.indexed_multiply_add" value="2us, 10us"/>
    <prop id="fit.loop_setup" value="1us, 20us"/>
    <prop id="fit.send_overhead" value="50us, 200us"/>
    <prop id="fit.send_per_byte" value="10ns, 400ns"/>
  </cluster>
</platform>
