<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Intel iPSC/2: 80386 and 80387 nodes on a circuit-switched hypercube.

     Each constant is published, assumed, or fitted. The fitted ones come from
         sparsecube calibrate ipsc2
     which uses the rows of Simitci 1994 that fit.rows names, within the ranges fit.NAME. -->
<platform version="4.1">
  <!-- radical: published, the largest iPSC/2.
       bw: published, each way (DeWitt et al. 1990, The Gamma Database Machine Project, 2.3).
       lat: assumed, for each hop.
       speed: assumed and nominal. The prices of work scale with priced_at_speed / speed. -->
  <cluster id="ipsc2" prefix="node-" suffix="" radical="0-127" speed="130kf" bw="2.8MBps" lat="10us"
           topology="TORUS" topo_parameters="2,2,2,2,2,2,2" sharing_policy="SPLITDUPLEX">
    <prop id="summary" value="Intel iPSC/2 (1987): circuit-switched hypercube of 80386 nodes"/>
    <prop id="priced_at_speed" value="130kf"/>

    <!-- Fitted. -->
    <prop id="indexed_multiply_add" value="15.18us"/>
    <prop id="loop_setup" value="4.929us"/>
    <prop id="send_overhead" value="219.5us"/>
    <prop id="receive_overhead" value="272.6us"/>
    <prop id="long_send_overhead" value="98.86us"/>
    <prop id="long_receive_overhead" value="58.71us"/>
    <prop id="send_per_byte" value="35.59ns"/>
    <prop id="receive_per_byte" value="36.26ns"/>

    <!-- Assumed: no table times a dense kernel, so a dense multiply-add is one index step less. -->
    <prop id="dense_multiply_add" value="0.85 * indexed_multiply_add"/>
    <prop id="index_step" value="0.15 * indexed_multiply_add"/>
    <!-- Assumed. -->
    <prop id="divide" value="1 * indexed_multiply_add"/>
    <prop id="square_root" value="1.5 * indexed_multiply_add"/>
    <prop id="word_copy" value="0.15 * indexed_multiply_add"/>
    <prop id="poll_overhead" value="30us"/>
    <prop id="host_slowdown" value="1"/>
    <prop id="integer_bytes" value="4"/>
    <prop id="real_bytes" value="8"/>

    <!-- Assumed. It puts a ping-pong's start-up near the 350 us reported of the machine. -->
    <prop id="receive_early_share" value="0.5"/>

    <!-- Published (DeWitt et al. 1990, 2.3): longer messages take a second protocol. -->
    <prop id="short_message_bytes" value="100"/>
    <!-- Published (Bokhari 1990, of the same network): messages wait for a link that is in use. -->
    <prop id="holds_links" value="1"/>
    <!-- Assumed: the smaller of the two sizes sold. -->
    <prop id="memory_bytes" value="4MiB"/>

    <prop id="fit.scenarios" value="papers/simitci-1994/table-5.4.json, papers/simitci-1994/table-5.5.json,
                                    papers/simitci-1994/table-5.6.json, papers/simitci-1994/table-5.7.json,
                                    papers/simitci-1994/table-5.8.json, papers/simitci-1994/table-5.9.json"/>
    <prop id="fit.rows" value="table=5.4|5.5|5.6|5.7|5.8|5.9, nodes=1;
                               table=5.4|5.5|5.6|5.7|5.8|5.9, problem=netlib/bnl2|netlib/25fv47"/>
    <prop id="fit.indexed_multiply_add" value="10us, 20us"/>
    <prop id="fit.loop_setup" value="2us, 60us"/>
    <prop id="fit.send_overhead" value="80us, 400us"/>
    <prop id="fit.receive_overhead" value="80us, 400us"/>
    <prop id="fit.long_send_overhead" value="20us, 500us"/>
    <prop id="fit.long_receive_overhead" value="20us, 500us"/>
    <prop id="fit.send_per_byte" value="10ns, 400ns"/>
    <prop id="fit.receive_per_byte" value="10ns, 400ns"/>

    <!-- For `uncertainty`: by what factors each constant may be off. All are assumed. -->
    <prop id="range.indexed_multiply_add" value="0.93, 1.07"/>
    <prop id="range.dense_multiply_add" value="0.47, 1.18"/>
    <prop id="range.index_step" value="0.6, 1.6"/>
    <prop id="range.word_copy" value="0.6, 1.6"/>
    <prop id="range.divide" value="0.5, 2"/>
    <prop id="range.square_root" value="0.5, 2"/>
    <prop id="range.loop_setup" value="0.5, 2"/>
    <prop id="range.send_overhead" value="0.7, 1.4"/>
    <prop id="range.receive_overhead" value="0.7, 1.4"/>
    <prop id="range.long_send_overhead" value="0.4, 2.5"/>
    <prop id="range.long_receive_overhead" value="0.4, 2.5"/>
    <prop id="range.send_per_byte" value="0.4, 6"/>
    <prop id="range.receive_per_byte" value="0.4, 6"/>
    <prop id="range.receive_early_share" value="0.2, 1.8"/>
    <prop id="range.lat" value="0.3, 3"/>
    <prop id="range.host_slowdown" value="0.5, 2"/>
    <prop id="range.poll_overhead" value="0.5, 2"/>
    <prop id="range.integer_bytes" value="0.5, 1"/>
    <prop id="range.real_bytes" value="0.5, 1"/>
  </cluster>
</platform>
