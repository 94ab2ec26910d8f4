<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Intel iPSC/1: 80286 and 80287 nodes that store and forward each other's packets.

     Each constant is published, assumed, or fitted. Published ones are from Zmijewski 1987, Sparse
     Cholesky Factorization on a Multiprocessor. The fitted ones come from
         sparsecube calibrate ipsc1
     which uses the rows of that thesis that fit.rows names, within the ranges fit.NAME. -->
<platform version="4.1">
  <!-- radical: published, the largest iPSC/1 (chapter 6).
       bw: assumed, the 10 Mbit/s of an Ethernet controller.
       lat: assumed, for each hop.
       speed: published (chapter 6). The prices of work scale with priced_at_speed / speed. -->
  <cluster id="ipsc1" prefix="node-" suffix="" radical="0-127" speed="33kf" bw="1.25MBps" lat="10us"
           topology="TORUS" topo_parameters="2,2,2,2,2,2,2" sharing_policy="SPLITDUPLEX">
    <prop id="summary" value="Intel iPSC/1 (1985): store-and-forward hypercube of 80286 nodes"/>
    <prop id="priced_at_speed" value="33kf"/>

    <!-- Fitted. A message occupies whole packets, so a cost per byte is paid for 1,024 at least. -->
    <prop id="indexed_multiply_add" value="105.7us"/>
    <prop id="index_step" value="40us"/>
    <prop id="loop_setup" value="20us"/>
    <prop id="send_per_byte" value="2.401us"/>
    <prop id="receive_per_byte" value="1.522us"/>
    <prop id="forward_overhead" value="3.167ms"/>
    <prop id="host_slowdown" value="0.5518"/>

    <!-- Published: a start-up of 26 operations (chapter 6). Its even split is assumed. -->
    <prop id="send_overhead" value="394us"/>
    <prop id="receive_overhead" value="394us"/>
    <!-- Published: two operations at 0.033 Mflop/s (chapter 6), the packet (section 2.5), and the
         memory of Cornell's nodes (section 2.7). -->
    <prop id="dense_multiply_add" value="60.6us"/>
    <prop id="packet_bytes" value="1024"/>
    <prop id="memory_bytes" value="4MiB"/>

    <!-- Assumed. -->
    <prop id="divide" value="1 * dense_multiply_add"/>
    <prop id="square_root" value="1.5 * dense_multiply_add"/>
    <prop id="word_copy" value="1 * index_step"/>
    <prop id="poll_overhead" value="100us"/>
    <prop id="integer_bytes" value="4"/>
    <!-- Assumed: section 2.5 says that every column of the narrow orderings fitted in one packet. -->
    <prop id="real_bytes" value="4"/>

    <prop id="fit.scenarios" value="papers/zmijewski-1987/table-2.2.json, papers/zmijewski-1987/table-2.5.json,
                                    papers/zmijewski-1987/table-3.1.json, papers/zmijewski-1987/table-4.1.json,
                                    papers/zmijewski-1987/table-5.1.json"/>
    <prop id="fit.rows" value="problem=hb/dwt_512; problem=hb/dwt_878; problem=hb/lshp1882"/>
    <!-- From a dense one to the 165 us that chapter 6's speed-ups imply for a whole operation. -->
    <prop id="fit.indexed_multiply_add" value="61us, 165us"/>
    <prop id="fit.index_step" value="10us, 40us"/>
    <prop id="fit.loop_setup" value="20us, 200us"/>
    <prop id="fit.send_per_byte" value="0.5us, 5us"/>
    <prop id="fit.receive_per_byte" value="0.5us, 5us"/>
    <prop id="fit.forward_overhead" value="0.5ms, 6ms"/>
    <prop id="fit.host_slowdown" value="0.5, 2"/>

    <!-- For `uncertainty`: by what factors each constant may be off. All are assumed. -->
    <prop id="range.indexed_multiply_add" value="0.75, 1.3"/>
    <prop id="range.index_step" value="0.75, 1.3"/>
    <prop id="range.word_copy" value="0.5, 2"/>
    <prop id="range.divide" value="0.5, 2"/>
    <prop id="range.square_root" value="0.5, 2"/>
    <prop id="range.loop_setup" value="0.5, 2"/>
    <prop id="range.send_per_byte" value="0.6, 1.6"/>
    <prop id="range.receive_per_byte" value="0.6, 1.6"/>
    <prop id="range.forward_overhead" value="0.6, 1.6"/>
    <prop id="range.send_overhead" value="0.6, 1.6"/>
    <prop id="range.receive_overhead" value="0.6, 1.6"/>
    <prop id="range.bw" value="0.5, 1"/>
    <prop id="range.integer_bytes" value="0.5, 1"/>
    <prop id="range.real_bytes" value="1, 2"/>
    <prop id="range.lat" value="0.3, 3"/>
    <prop id="range.poll_overhead" value="0.3, 3"/>
    <prop id="range.host_slowdown" value="0.8, 1.25"/>
  </cluster>
</platform>
