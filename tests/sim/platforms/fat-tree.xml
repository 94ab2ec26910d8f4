<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <zone id="world" routing="Full">
    <cluster id="tree" prefix="n" suffix="" radical="0-15" speed="1Gf" bw="10Gbps" lat="1us"
             topology="FAT_TREE" topo_parameters="2;4,4;1,2;1,1"/>
  </zone>
</platform>
