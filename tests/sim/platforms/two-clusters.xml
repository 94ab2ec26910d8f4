<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <zone id="world" routing="Full">
    <cluster id="near" prefix="n" suffix="" radical="0-7" speed="2Gf" bw="1GBps" lat="2us"
             bb_bw="4GBps" bb_lat="1us" router_id="near-gate"/>
    <cluster id="far" prefix="n" suffix="" radical="8-15" speed="500Mf" bw="100MBps" lat="5us"
             router_id="far-gate"/>
    <link id="bridge" bandwidth="50MBps" latency="100us"/>
    <zoneRoute src="near" dst="far" gw_src="near-gate" gw_dst="far-gate">
      <link_ctn id="bridge"/>
    </zoneRoute>
  </zone>
</platform>
