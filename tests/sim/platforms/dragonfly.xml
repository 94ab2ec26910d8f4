<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <zone id="world" routing="Full">
    <cluster id="fly" prefix="n" suffix="" radical="0-15" speed="1gigaflops" bw="100Mibps" lat="7us"
             topology="DRAGONFLY" topo_parameters="2,2;2,1;2,1;2" limiter_link="20MBps"
             loopback_bw="1GBps" loopback_lat="0"/>
  </zone>
</platform>
