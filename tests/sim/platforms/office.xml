<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Nodes 0 and 1 are the cores of pc2, node 2 is pc9, and node 3 is pc10. -->
<platform version="4.1">
  <zone id="office" routing="Floyd">
    <prop id="priced_at_speed" value="1Mf"/>
    <prop id="indexed_multiply_add" value="1us"/>
    <host id="pc10" speed="1Mf">
      <prop id="indexed_multiply_add" value="5us"/>
    </host>
    <host id="pc9" speed="4Mf,500kf" pstate="1">
      <prop id="wattage_per_state" value="10:20:30, 5:10:15"/>
    </host>
    <host id="pc2" speed="1Mf" core="2">
      <disk id="disk" read_bw="100MBps" write_bw="50MBps"/>
    </host>
    <link id="short" bandwidth="1MBps" latency="10us"/>
    <link id="long" bandwidth="500kBps" latency="300us"/>
    <route src="pc2" dst="pc9"><link_ctn id="short"/></route>
    <route src="pc9" dst="pc10"><link_ctn id="long"/></route>
  </zone>
</platform>
