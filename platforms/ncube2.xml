<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- nCUBE 2: custom 20 MHz processors on a wormhole-routed hypercube.

     Each constant is published, assumed, or fitted. The fitted ones come from
         sparsecube calibrate ncube2
     which uses the rows that fit.rows names, within the ranges fit.NAME. They are five of Oh 1993,
     and the one-node times of Gupta et al. 1997 and of Karypis et al. 1994. -->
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
    <prop id="indexed_multiply_add" value="6.12us"/>
    <prop id="dense_multiply_add" value="2.31us"/>
    <prop id="index_step" value="1.144us"/>
    <prop id="loop_setup" value="5.578us"/>
    <prop id="send_overhead" value="114.5us"/>
    <prop id="send_per_byte" value="61.69ns"/>

    <!-- Assumed: the fitted rows cannot tell the two ends of a message apart. -->
    <prop id="receive_overhead" value="0.8 * send_overhead"/>
    <prop id="receive_per_byte" value="1 * send_per_byte"/>
    <!-- Assumed, in the proportions of ipsc2.xml. -->
    <prop id="divide" value="1 * indexed_multiply_add"/>
    <prop id="square_root" value="1.5 * indexed_multiply_add"/>
    <prop id="word_copy" value="0.15 * indexed_multiply_add"/>
    <!-- Assumed. -->
    <prop id="poll_overhead" value="15us"/>
    <prop id="host_slowdown" value="1"/>
    <prop id="integer_bytes" value="4"/>
    <prop id="real_bytes" value="8"/>
    <!-- Assumed, as wormhole routing implies: a worm keeps its links while later ones wait. -->
    <prop id="holds_links" value="1"/>
    <!-- Assumed: nodes had 1 to 64 MB, and this holds Oh's problems at these word sizes. -->
    <prop id="memory_bytes" value="8MiB"/>

    <prop id="fit.scenarios" value="papers/oh-1993/table-0.json, papers/oh-1993/table-4.json,
                                    papers/gupta-1997/table-1.json, papers/karypis-1994/table-6.json"/>
    <prop id="fit.rows" value="table=0; table=4, nodes=64; table=4, nodes=128;
                               ordering=SND|MD, nodes=1"/>
    <prop id="fit.indexed_multiply_add" value="2us, 10us"/>
    <!-- The peak rate would be 0.83 us. Gupta et al.'s whole factorization took 2.31 us for each
         multiply-add, so the multiply-add alone took no more. -->
    <prop id="fit.dense_multiply_add" value="1us, 2.31us"/>
    <prop id="fit.index_step" value="0.5us, 2.5us"/>
    <prop id="fit.loop_setup" value="1us, 20us"/>
    <prop id="fit.send_overhead" value="50us, 200us"/>
    <prop id="fit.send_per_byte" value="10ns, 400ns"/>

    <!-- For `uncertainty`: by what factors each constant may be off. All are assumed. -->
    <prop id="range.indexed_multiply_add" value="0.85, 1.15"/>
    <prop id="range.dense_multiply_add" value="0.8, 1.25"/>
    <prop id="range.index_step" value="0.6, 1.6"/>
    <prop id="range.word_copy" value="0.6, 1.6"/>
    <prop id="range.divide" value="0.5, 2"/>
    <prop id="range.square_root" value="0.5, 2"/>
    <prop id="range.loop_setup" value="0.5, 2"/>
    <prop id="range.send_overhead" value="0.7, 1.4"/>
    <prop id="range.receive_overhead" value="0.7, 1.4"/>
    <prop id="range.send_per_byte" value="0.4, 2.5"/>
    <prop id="range.receive_per_byte" value="0.4, 2.5"/>
    <prop id="range.bw" value="0.7, 1"/>
    <prop id="range.lat" value="0.3, 3"/>
    <prop id="range.host_slowdown" value="0.5, 2"/>
    <prop id="range.poll_overhead" value="0.5, 2"/>
    <prop id="range.integer_bytes" value="0.5, 1"/>
    <prop id="range.real_bytes" value="0.5, 1"/>
  </cluster>
</platform>
