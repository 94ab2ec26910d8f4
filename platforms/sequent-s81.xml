<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Sequent Symmetry S81: 80386 processors with Weitek 1167 accelerators on one bus. A message
     stands for data that one processor leaves in the shared memory and another reads from there;
     see docs/block-structure.md.

     Each constant is published, assumed, or fitted. The fitted ones come from
         sparsecube calibrate sequent-s81
     which uses the row pds02 of Lustig and Li 1992, within the ranges fit.NAME. -->
<platform version="4.1">
  <!-- radical: assumed. The real machine took 30 processors, and Rice's had 20.
       bb_bw: published second-hand, the bus's sustained rate. All transfers share it.
       bw, lat: assumed. A processor's own port adds no limit to that of the bus.
       speed: assumed and nominal. The prices of work scale with priced_at_speed / speed. -->
  <cluster id="sequent-s81" prefix="processor-" suffix="" radical="0-1023" speed="300kf"
           bw="53MBps" lat="0s" bb_bw="53MBps" bb_lat="0s" bb_sharing_policy="SHARED">
    <prop id="summary" value="Sequent Symmetry S81 (1987): 80386 processors on a shared bus"/>
    <prop id="priced_at_speed" value="300kf"/>

    <!-- Fitted. A reader stalls on cache misses, and so pays for each byte. -->
    <prop id="indexed_multiply_add" value="7.939us"/>
    <prop id="receive_per_byte" value="500ns"/>

    <!-- Published second-hand: a lock takes 7 to 11 us. Each end of a hand-over takes one. -->
    <prop id="send_overhead" value="9us"/>
    <prop id="receive_overhead" value="9us"/>

    <!-- Assumed, in the proportions of the iPSC/2, which has the same processor. -->
    <prop id="dense_multiply_add" value="0.85 * indexed_multiply_add"/>
    <prop id="index_step" value="0.15 * indexed_multiply_add"/>
    <prop id="word_copy" value="0.15 * indexed_multiply_add"/>
    <prop id="divide" value="1 * indexed_multiply_add"/>
    <prop id="square_root" value="1.5 * indexed_multiply_add"/>
    <prop id="loop_setup" value="1 * indexed_multiply_add"/>
    <!-- Assumed. A writer has paid for its data when it computed them. -->
    <prop id="send_per_byte" value="0s"/>
    <prop id="poll_overhead" value="1us"/>
    <prop id="host_slowdown" value="1"/>
    <prop id="integer_bytes" value="4"/>
    <prop id="real_bytes" value="8"/>

    <!-- Published (Lustig and Li 1992, section 5), for all processors together. -->
    <prop id="memory_bytes" value="80MiB"/>

    <prop id="fit.scenarios" value="papers/lustig-li-1992/table-6.json"/>
    <prop id="fit.rows" value="problem=pds02"/>
    <prop id="fit.indexed_multiply_add" value="2us, 15us"/>
    <prop id="fit.receive_per_byte" value="20ns, 500ns"/>

    <!-- For `uncertainty`: by what factors each constant may be off. All are assumed. -->
    <prop id="range.indexed_multiply_add" value="0.85, 1.15"/>
    <prop id="range.dense_multiply_add" value="0.47, 1.18"/>
    <prop id="range.index_step" value="0.6, 1.6"/>
    <prop id="range.word_copy" value="0.6, 1.6"/>
    <prop id="range.divide" value="0.5, 2"/>
    <prop id="range.square_root" value="0.5, 2"/>
    <prop id="range.loop_setup" value="0.5, 2"/>
    <prop id="range.receive_per_byte" value="0.3, 1.5"/>
    <prop id="range.send_overhead" value="0.78, 1.22"/>
    <prop id="range.receive_overhead" value="0.78, 1.22"/>
    <prop id="range.bw" value="0.3, 1"/>
    <prop id="range.host_slowdown" value="0.5, 2"/>
    <prop id="range.poll_overhead" value="0.5, 2"/>
    <prop id="range.integer_bytes" value="0.5, 1"/>
    <prop id="range.real_bytes" value="0.5, 1"/>
  </cluster>
</platform>
