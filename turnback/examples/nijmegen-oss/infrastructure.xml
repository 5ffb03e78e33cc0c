<?xml version="1.0" encoding="UTF-8"?>
<!--
  Nijmegen to 's-Hertogenbosch Oost: a reconstruction of the first case of Ghaemi, Cats and Goverde (2017).
  Distances, speeds and the stations' coordinates follow ProRail's track model of December 2016, to about 0.1 km.
  Signals, detectors, platforms and the positions of switches are assumed. It is not fit for operational use.
  "up" runs from Nijmegen westwards, on track 1.
-->
<railml xmlns="https://www.railml.org/schemas/2018" version="2.4">
  <infrastructure id="infrastructure">
    <tracks>
      <track id="east1" mainDir="up">
        <trackTopology>
          <trackBegin id="east1_begin" pos="0" absPos="-400">
            <geoCoord coord="51.84703 5.85348" epsgCode="4326"/>
            <openEnd id="east1_begin_open"/>
          </trackBegin>
          <trackEnd id="east1_end" pos="14000" absPos="13600">
            <geoCoord coord="51.80560 5.67170" epsgCode="4326"/>
            <connection id="to_east1_end" ref="to_maas_begin"/>
          </trackEnd>
          <crossSections>
            <crossSection id="Nm_1" pos="400" ocpRef="Nm"/>
            <crossSection id="Nmd_1" pos="5170" ocpRef="Nmd"/>
            <crossSection id="Wc_1" pos="9840" ocpRef="Wc"/>
          </crossSections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="east1_v1" pos="0" dir="up" vMax="40"/>
            <speedChange id="east1_v2" pos="800" dir="up" vMax="100"/>
            <speedChange id="east1_v3" pos="3400" dir="up" vMax="120"/>
            <speedChange id="east1_v4" pos="5400" dir="up" vMax="130"/>
          </speedChanges>
          <geoMappings>
            <geoMapping id="east1_g0" pos="400"><geoCoord coord="51.84363 5.85218" epsgCode="4326"/></geoMapping>
            <geoMapping id="east1_g2900" pos="3300"><geoCoord coord="51.82733 5.82268" epsgCode="4326"/></geoMapping>
            <geoMapping id="east1_g4770" pos="5170"><geoCoord coord="51.82423 5.79558" epsgCode="4326"/></geoMapping>
            <geoMapping id="east1_g9440" pos="9840"><geoCoord coord="51.81173 5.73078" epsgCode="4326"/></geoMapping>
          </geoMappings>
          <platformEdges>
            <platformEdge id="Nm_platform1" name="1" pos="230" dir="up" length="340" ocpRef="Nm"/>
            <platformEdge id="Nmd_platform1" name="1" pos="5060" dir="up" length="220" ocpRef="Nmd"/>
            <platformEdge id="Wc_platform1" name="1" pos="9730" dir="up" length="220" ocpRef="Wc"/>
          </platformEdges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="east1_s220" name="0.22" pos="620" dir="up" type="main"/>
            <signal id="east1_s1400" name="1.40" pos="1800" dir="up" type="main"/>
            <signal id="east1_s2700" name="2.70" pos="3100" dir="up" type="main"/>
            <signal id="east1_s4000" name="4.00" pos="4400" dir="up" type="main"/>
            <signal id="east1_s4920" name="4.92" pos="5320" dir="up" type="main"/>
            <signal id="east1_s6300" name="6.30" pos="6700" dir="up" type="main"/>
            <signal id="east1_s7700" name="7.70" pos="8100" dir="up" type="main"/>
            <signal id="east1_s8900" name="8.90" pos="9300" dir="up" type="main"/>
            <signal id="east1_s9590" name="9.59" pos="9990" dir="up" type="main"/>
            <signal id="east1_s10900" name="10.90" pos="11300" dir="up" type="main"/>
            <signal id="east1_s12200" name="12.20" pos="12600" dir="up" type="main"/>
            <signal id="east1_s13450" name="13.45" pos="13850" dir="up" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="east1_d-220" pos="180"/>
            <trainDetector id="east1_d220" pos="620"/>
            <trainDetector id="east1_d1400" pos="1800"/>
            <trainDetector id="east1_d2700" pos="3100"/>
            <trainDetector id="east1_d4000" pos="4400"/>
            <trainDetector id="east1_d4620" pos="5020"/>
            <trainDetector id="east1_d4920" pos="5320"/>
            <trainDetector id="east1_d6300" pos="6700"/>
            <trainDetector id="east1_d7700" pos="8100"/>
            <trainDetector id="east1_d8900" pos="9300"/>
            <trainDetector id="east1_d9290" pos="9690"/>
            <trainDetector id="east1_d9590" pos="9990"/>
            <trainDetector id="east1_d10900" pos="11300"/>
            <trainDetector id="east1_d12200" pos="12600"/>
            <trainDetector id="east1_d13450" pos="13850"/>
            <trainDetector id="east1_d13570" pos="13970"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="east2" mainDir="down">
        <trackTopology>
          <trackBegin id="east2_begin" pos="0" absPos="-400">
            <geoCoord coord="51.84697 5.85352" epsgCode="4326"/>
            <openEnd id="east2_begin_open"/>
          </trackBegin>
          <trackEnd id="east2_end" pos="14030" absPos="13630">
            <geoCoord coord="51.80549 5.67130" epsgCode="4326"/>
            <connection id="to_east2_end" ref="to_maas_east"/>
          </trackEnd>
          <crossSections>
            <crossSection id="Nm_2" pos="400" ocpRef="Nm"/>
            <crossSection id="Nmd_2" pos="5170" ocpRef="Nmd"/>
            <crossSection id="Wc_2" pos="9840" ocpRef="Wc"/>
          </crossSections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="east2_v1" pos="800" dir="down" vMax="40"/>
            <speedChange id="east2_v2" pos="3400" dir="down" vMax="100"/>
            <speedChange id="east2_v3" pos="5400" dir="down" vMax="120"/>
            <speedChange id="east2_v4" pos="14000" dir="down" vMax="130"/>
            <speedChange id="east2_v5" pos="14030" dir="down" vMax="120"/>
          </speedChanges>
          <geoMappings>
            <geoMapping id="east2_g0" pos="400"><geoCoord coord="51.84357 5.85222" epsgCode="4326"/></geoMapping>
            <geoMapping id="east2_g2900" pos="3300"><geoCoord coord="51.82727 5.82272" epsgCode="4326"/></geoMapping>
            <geoMapping id="east2_g4770" pos="5170"><geoCoord coord="51.82417 5.79562" epsgCode="4326"/></geoMapping>
            <geoMapping id="east2_g9440" pos="9840"><geoCoord coord="51.81167 5.73082" epsgCode="4326"/></geoMapping>
            <geoMapping id="east2_g13600" pos="14000"><geoCoord coord="51.80557 5.67172" epsgCode="4326"/></geoMapping>
          </geoMappings>
          <platformEdges>
            <platformEdge id="Nm_platform2" name="2" pos="230" dir="up" length="340" ocpRef="Nm"/>
            <platformEdge id="Nmd_platform2" name="2" pos="5060" dir="up" length="220" ocpRef="Nmd"/>
            <platformEdge id="Wc_platform2" name="2" pos="9730" dir="up" length="220" ocpRef="Wc"/>
          </platformEdges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="east2_s-220" name="-0.22" pos="180" dir="down" type="main"/>
            <signal id="east2_s700" name="0.70" pos="1100" dir="down" type="main"/>
            <signal id="east2_s2000" name="2.00" pos="2400" dir="down" type="main"/>
            <signal id="east2_s3300" name="3.30" pos="3700" dir="down" type="main"/>
            <signal id="east2_s4620" name="4.62" pos="5020" dir="down" type="main"/>
            <signal id="east2_s5400" name="5.40" pos="5800" dir="down" type="main"/>
            <signal id="east2_s6700" name="6.70" pos="7100" dir="down" type="main"/>
            <signal id="east2_s8000" name="8.00" pos="8400" dir="down" type="main"/>
            <signal id="east2_s9290" name="9.29" pos="9690" dir="down" type="main"/>
            <signal id="east2_s10100" name="10.10" pos="10500" dir="down" type="main"/>
            <signal id="east2_s11500" name="11.50" pos="11900" dir="down" type="main"/>
            <signal id="east2_s13000" name="13.00" pos="13400" dir="down" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="east2_d-220" pos="180"/>
            <trainDetector id="east2_d220" pos="620"/>
            <trainDetector id="east2_d700" pos="1100"/>
            <trainDetector id="east2_d2000" pos="2400"/>
            <trainDetector id="east2_d3300" pos="3700"/>
            <trainDetector id="east2_d4620" pos="5020"/>
            <trainDetector id="east2_d4920" pos="5320"/>
            <trainDetector id="east2_d5400" pos="5800"/>
            <trainDetector id="east2_d6700" pos="7100"/>
            <trainDetector id="east2_d8000" pos="8400"/>
            <trainDetector id="east2_d9290" pos="9690"/>
            <trainDetector id="east2_d9590" pos="9990"/>
            <trainDetector id="east2_d10100" pos="10500"/>
            <trainDetector id="east2_d11500" pos="11900"/>
            <trainDetector id="east2_d13000" pos="13400"/>
            <trainDetector id="east2_d13570" pos="13970"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="maas">
        <trackTopology>
          <trackBegin id="maas_begin" pos="0" absPos="13600">
            <geoCoord coord="51.80560 5.67170" epsgCode="4326"/>
            <connection id="to_maas_begin" ref="to_east1_end"/>
          </trackBegin>
          <trackEnd id="maas_end" pos="1700" absPos="15300">
            <geoCoord coord="51.79930 5.64920" epsgCode="4326"/>
            <connection id="to_maas_end" ref="to_rvs1_begin"/>
          </trackEnd>
          <connections>
            <switch id="maas_east" pos="30"><connection id="to_maas_east" ref="to_east2_end" orientation="incoming"/></switch>
            <switch id="maas_west" pos="1670"><connection id="to_maas_west" ref="to_rvs2_begin" orientation="outgoing"/></switch>
          </connections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="maas_v1" pos="0" dir="up" vMax="120"/>
            <speedChange id="maas_v2" pos="1700" dir="down" vMax="120"/>
          </speedChanges>
        </trackElements>
        <ocsElements>
          <trainDetectionElements>
            <trainDetector id="maas_d13660" pos="60"/>
            <trainDetector id="maas_d15240" pos="1640"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="rvs1">
        <trackTopology>
          <trackBegin id="rvs1_begin" pos="0" absPos="15300">
            <geoCoord coord="51.79930 5.64920" epsgCode="4326"/>
            <connection id="to_rvs1_begin" ref="to_maas_end"/>
          </trackBegin>
          <trackEnd id="rvs1_end" pos="1300" absPos="16600">
            <geoCoord coord="51.79349 5.63310" epsgCode="4326"/>
            <connection id="to_rvs1_end" ref="to_middle1_begin"/>
          </trackEnd>
          <crossSections>
            <crossSection id="Rvs_1" pos="1090" ocpRef="Rvs"/>
          </crossSections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="rvs1_v1" pos="0" dir="up" vMax="130"/>
            <speedChange id="rvs1_v2" pos="1300" dir="down" vMax="130"/>
          </speedChanges>
          <geoMappings>
            <geoMapping id="rvs1_g16390" pos="1090"><geoCoord coord="51.79420 5.63580" epsgCode="4326"/></geoMapping>
          </geoMappings>
          <platformEdges>
            <platformEdge id="Rvs_platform1" name="1" pos="980" dir="up" length="220" ocpRef="Rvs"/>
          </platformEdges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="rvs1_s15450" name="15.45" pos="150" dir="down" type="main"/>
            <signal id="rvs1_s15950" name="15.95" pos="650" dir="up" type="main"/>
            <signal id="rvs1_s16240" name="16.24" pos="940" dir="down" type="main"/>
            <signal id="rvs1_s16540" name="16.54" pos="1240" dir="up" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="rvs1_d15330" pos="30"/>
            <trainDetector id="rvs1_d15450" pos="150"/>
            <trainDetector id="rvs1_d15950" pos="650"/>
            <trainDetector id="rvs1_d16240" pos="940"/>
            <trainDetector id="rvs1_d16540" pos="1240"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="rvs2">
        <trackTopology>
          <trackBegin id="rvs2_begin" pos="0" absPos="15270">
            <geoCoord coord="51.79941 5.64960" epsgCode="4326"/>
            <connection id="to_rvs2_begin" ref="to_maas_west"/>
          </trackBegin>
          <trackEnd id="rvs2_end" pos="1330" absPos="16600">
            <geoCoord coord="51.79343 5.63314" epsgCode="4326"/>
            <connection id="to_rvs2_end" ref="to_middle2_begin"/>
          </trackEnd>
          <crossSections>
            <crossSection id="Rvs_2" pos="1120" ocpRef="Rvs"/>
          </crossSections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="rvs2_v1" pos="0" dir="up" vMax="120"/>
            <speedChange id="rvs2_v2" pos="30" dir="down" vMax="120"/>
            <speedChange id="rvs2_v3" pos="30" dir="up" vMax="130"/>
            <speedChange id="rvs2_v4" pos="1330" dir="down" vMax="130"/>
          </speedChanges>
          <geoMappings>
            <geoMapping id="rvs2_g15300" pos="30"><geoCoord coord="51.79930 5.64920" epsgCode="4326"/></geoMapping>
            <geoMapping id="rvs2_g16390" pos="1120"><geoCoord coord="51.79420 5.63580" epsgCode="4326"/></geoMapping>
          </geoMappings>
          <platformEdges>
            <platformEdge id="Rvs_platform2" name="2" pos="1010" dir="up" length="220" ocpRef="Rvs"/>
          </platformEdges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="rvs2_s15450" name="15.45" pos="180" dir="down" type="main"/>
            <signal id="rvs2_s15950" name="15.95" pos="680" dir="up" type="main"/>
            <signal id="rvs2_s16240" name="16.24" pos="970" dir="down" type="main"/>
            <signal id="rvs2_s16540" name="16.54" pos="1270" dir="up" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="rvs2_d15330" pos="60"/>
            <trainDetector id="rvs2_d15450" pos="180"/>
            <trainDetector id="rvs2_d15950" pos="680"/>
            <trainDetector id="rvs2_d16240" pos="970"/>
            <trainDetector id="rvs2_d16540" pos="1270"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="middle1" mainDir="up">
        <trackTopology>
          <trackBegin id="middle1_begin" pos="0" absPos="16600">
            <geoCoord coord="51.79349 5.63310" epsgCode="4326"/>
            <connection id="to_middle1_begin" ref="to_rvs1_end"/>
          </trackBegin>
          <trackEnd id="middle1_end" pos="7300" absPos="23900">
            <geoCoord coord="51.76778 5.53996" epsgCode="4326"/>
            <connection id="to_middle1_end" ref="to_oss1_begin"/>
          </trackEnd>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="middle1_v1" pos="0" dir="up" vMax="130"/>
          </speedChanges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="middle1_s17900" name="17.90" pos="1300" dir="up" type="main"/>
            <signal id="middle1_s19300" name="19.30" pos="2700" dir="up" type="main"/>
            <signal id="middle1_s20700" name="20.70" pos="4100" dir="up" type="main"/>
            <signal id="middle1_s22300" name="22.30" pos="5700" dir="up" type="main"/>
            <signal id="middle1_s23700" name="23.70" pos="7100" dir="up" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="middle1_d17900" pos="1300"/>
            <trainDetector id="middle1_d19300" pos="2700"/>
            <trainDetector id="middle1_d20700" pos="4100"/>
            <trainDetector id="middle1_d22300" pos="5700"/>
            <trainDetector id="middle1_d23700" pos="7100"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="middle2" mainDir="down">
        <trackTopology>
          <trackBegin id="middle2_begin" pos="0" absPos="16600">
            <geoCoord coord="51.79343 5.63314" epsgCode="4326"/>
            <connection id="to_middle2_begin" ref="to_rvs2_end"/>
          </trackBegin>
          <trackEnd id="middle2_end" pos="7300" absPos="23900">
            <geoCoord coord="51.76772 5.54000" epsgCode="4326"/>
            <connection id="to_middle2_end" ref="to_oss2_begin"/>
          </trackEnd>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="middle2_v1" pos="7300" dir="down" vMax="130"/>
          </speedChanges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="middle2_s16900" name="16.90" pos="300" dir="down" type="main"/>
            <signal id="middle2_s18200" name="18.20" pos="1600" dir="down" type="main"/>
            <signal id="middle2_s19600" name="19.60" pos="3000" dir="down" type="main"/>
            <signal id="middle2_s21000" name="21.00" pos="4400" dir="down" type="main"/>
            <signal id="middle2_s22600" name="22.60" pos="6000" dir="down" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="middle2_d16900" pos="300"/>
            <trainDetector id="middle2_d18200" pos="1600"/>
            <trainDetector id="middle2_d19600" pos="3000"/>
            <trainDetector id="middle2_d21000" pos="4400"/>
            <trainDetector id="middle2_d22600" pos="6000"/>
            <trainDetector id="middle2_d23700" pos="7100"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="oss1">
        <trackTopology>
          <trackBegin id="oss1_begin" pos="0" absPos="23900">
            <geoCoord coord="51.76778 5.53996" epsgCode="4326"/>
            <connection id="to_oss1_begin" ref="to_middle1_end"/>
          </trackBegin>
          <trackEnd id="oss1_end" pos="1000" absPos="24900">
            <geoCoord coord="51.76409 5.52712" epsgCode="4326"/>
            <connection id="to_oss1_end" ref="to_west1_begin"/>
          </trackEnd>
          <connections>
            <switch id="oss_in1" pos="60"><connection id="to_oss_in1" ref="to_inward_begin" orientation="outgoing"/></switch>
            <switch id="oss_out1" pos="300"><connection id="to_oss_out1" ref="to_outward_end" orientation="incoming"/></switch>
          </connections>
          <crossSections>
            <crossSection id="O_1" pos="610" ocpRef="O"/>
          </crossSections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="oss1_v1" pos="0" dir="up" vMax="80"/>
            <speedChange id="oss1_v2" pos="1000" dir="down" vMax="80"/>
          </speedChanges>
          <geoMappings>
            <geoMapping id="oss1_g24510" pos="610"><geoCoord coord="51.76563 5.53218" epsgCode="4326"/></geoMapping>
          </geoMappings>
          <platformEdges>
            <platformEdge id="O_platform1" name="1" pos="470" dir="up" length="280" ocpRef="O"/>
          </platformEdges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="oss1_s24310" name="24.31" pos="410" dir="down" type="main"/>
            <signal id="oss1_s24710" name="24.71" pos="810" dir="up" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="oss1_d23930" pos="30"/>
            <trainDetector id="oss1_d23990" pos="90"/>
            <trainDetector id="oss1_d24170" pos="270"/>
            <trainDetector id="oss1_d24230" pos="330"/>
            <trainDetector id="oss1_d24310" pos="410"/>
            <trainDetector id="oss1_d24710" pos="810"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="oss2">
        <trackTopology>
          <trackBegin id="oss2_begin" pos="0" absPos="23900">
            <geoCoord coord="51.76772 5.54000" epsgCode="4326"/>
            <connection id="to_oss2_begin" ref="to_middle2_end"/>
          </trackBegin>
          <trackEnd id="oss2_end" pos="1000" absPos="24900">
            <geoCoord coord="51.76403 5.52716" epsgCode="4326"/>
            <connection id="to_oss2_end" ref="to_west2_begin"/>
          </trackEnd>
          <connections>
            <switch id="oss_in2" pos="140"><connection id="to_oss_in2" ref="to_inward_end" orientation="incoming"/></switch>
            <switch id="oss_out2" pos="220"><connection id="to_oss_out2" ref="to_outward_begin" orientation="outgoing"/></switch>
          </connections>
          <crossSections>
            <crossSection id="O_2" pos="610" ocpRef="O"/>
          </crossSections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="oss2_v1" pos="0" dir="up" vMax="80"/>
            <speedChange id="oss2_v2" pos="1000" dir="down" vMax="80"/>
          </speedChanges>
          <geoMappings>
            <geoMapping id="oss2_g24510" pos="610"><geoCoord coord="51.76557 5.53222" epsgCode="4326"/></geoMapping>
          </geoMappings>
          <platformEdges>
            <platformEdge id="O_platform2" name="2" pos="470" dir="up" length="280" ocpRef="O"/>
          </platformEdges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="oss2_s24310" name="24.31" pos="410" dir="down" type="main"/>
            <signal id="oss2_s24710" name="24.71" pos="810" dir="up" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="oss2_d24010" pos="110"/>
            <trainDetector id="oss2_d24070" pos="170"/>
            <trainDetector id="oss2_d24090" pos="190"/>
            <trainDetector id="oss2_d24150" pos="250"/>
            <trainDetector id="oss2_d24310" pos="410"/>
            <trainDetector id="oss2_d24710" pos="810"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="inward">
        <trackTopology>
          <trackBegin id="inward_begin" pos="0" absPos="23960">
            <geoCoord coord="51.76757 5.53920" epsgCode="4326"/>
            <connection id="to_inward_begin" ref="to_oss_in1"/>
          </trackBegin>
          <trackEnd id="inward_end" pos="80" absPos="24040">
            <geoCoord coord="51.76723 5.53822" epsgCode="4326"/>
            <connection id="to_inward_end" ref="to_oss_in2"/>
          </trackEnd>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="inward_v1" pos="0" dir="up" vMax="40"/>
            <speedChange id="inward_v2" pos="80" dir="down" vMax="40"/>
          </speedChanges>
        </trackElements>
        <ocsElements>
          <trainDetectionElements>
            <trainDetector id="inward_d24000" pos="40"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="outward">
        <trackTopology>
          <trackBegin id="outward_begin" pos="0" absPos="24120">
            <geoCoord coord="51.76694 5.53720" epsgCode="4326"/>
            <connection id="to_outward_begin" ref="to_oss_out2"/>
          </trackBegin>
          <trackEnd id="outward_end" pos="80" absPos="24200">
            <geoCoord coord="51.76672 5.53614" epsgCode="4326"/>
            <connection id="to_outward_end" ref="to_oss_out1"/>
          </trackEnd>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="outward_v1" pos="0" dir="up" vMax="40"/>
            <speedChange id="outward_v2" pos="80" dir="down" vMax="40"/>
          </speedChanges>
        </trackElements>
        <ocsElements>
          <trainDetectionElements>
            <trainDetector id="outward_d24160" pos="40"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="west1" mainDir="up">
        <trackTopology>
          <trackBegin id="west1_begin" pos="0" absPos="24900">
            <geoCoord coord="51.76409 5.52712" epsgCode="4326"/>
            <connection id="to_west1_begin" ref="to_oss1_end"/>
          </trackBegin>
          <trackEnd id="west1_end" pos="16500" absPos="41400">
            <geoCoord coord="51.69903 5.31298" epsgCode="4326"/>
            <openEnd id="west1_end_open"/>
          </trackEnd>
          <crossSections>
            <crossSection id="Hto_1" pos="16090" ocpRef="Hto"/>
          </crossSections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="west1_v1" pos="0" dir="up" vMax="80"/>
            <speedChange id="west1_v2" pos="100" dir="up" vMax="140"/>
          </speedChanges>
          <geoMappings>
            <geoMapping id="west1_g40990" pos="16090"><geoCoord coord="51.70063 5.31828" epsgCode="4326"/></geoMapping>
          </geoMappings>
          <platformEdges>
            <platformEdge id="Hto_platform1" name="1" pos="15950" dir="up" length="280" ocpRef="Hto"/>
          </platformEdges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="west1_s26200" name="26.20" pos="1300" dir="up" type="main"/>
            <signal id="west1_s28000" name="28.00" pos="3100" dir="up" type="main"/>
            <signal id="west1_s29800" name="29.80" pos="4900" dir="up" type="main"/>
            <signal id="west1_s31600" name="31.60" pos="6700" dir="up" type="main"/>
            <signal id="west1_s33400" name="33.40" pos="8500" dir="up" type="main"/>
            <signal id="west1_s35200" name="35.20" pos="10300" dir="up" type="main"/>
            <signal id="west1_s37000" name="37.00" pos="12100" dir="up" type="main"/>
            <signal id="west1_s38800" name="38.80" pos="13900" dir="up" type="main"/>
            <signal id="west1_s40400" name="40.40" pos="15500" dir="up" type="main"/>
            <signal id="west1_s41200" name="41.20" pos="16300" dir="up" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="west1_d25200" pos="300"/>
            <trainDetector id="west1_d26200" pos="1300"/>
            <trainDetector id="west1_d28000" pos="3100"/>
            <trainDetector id="west1_d29800" pos="4900"/>
            <trainDetector id="west1_d31600" pos="6700"/>
            <trainDetector id="west1_d33400" pos="8500"/>
            <trainDetector id="west1_d35200" pos="10300"/>
            <trainDetector id="west1_d37000" pos="12100"/>
            <trainDetector id="west1_d38800" pos="13900"/>
            <trainDetector id="west1_d40400" pos="15500"/>
            <trainDetector id="west1_d40780" pos="15880"/>
            <trainDetector id="west1_d41200" pos="16300"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
      <track id="west2" mainDir="down">
        <trackTopology>
          <trackBegin id="west2_begin" pos="0" absPos="24900">
            <geoCoord coord="51.76403 5.52716" epsgCode="4326"/>
            <connection id="to_west2_begin" ref="to_oss2_end"/>
          </trackBegin>
          <trackEnd id="west2_end" pos="16500" absPos="41400">
            <geoCoord coord="51.69897 5.31302" epsgCode="4326"/>
            <openEnd id="west2_end_open"/>
          </trackEnd>
          <crossSections>
            <crossSection id="Hto_2" pos="16090" ocpRef="Hto"/>
          </crossSections>
        </trackTopology>
        <trackElements>
          <speedChanges>
            <speedChange id="west2_v1" pos="100" dir="down" vMax="80"/>
            <speedChange id="west2_v2" pos="16500" dir="down" vMax="140"/>
          </speedChanges>
          <geoMappings>
            <geoMapping id="west2_g40990" pos="16090"><geoCoord coord="51.70057 5.31832" epsgCode="4326"/></geoMapping>
          </geoMappings>
          <platformEdges>
            <platformEdge id="Hto_platform2" name="2" pos="15950" dir="up" length="280" ocpRef="Hto"/>
          </platformEdges>
        </trackElements>
        <ocsElements>
          <signals>
            <signal id="west2_s25200" name="25.20" pos="300" dir="down" type="main"/>
            <signal id="west2_s27000" name="27.00" pos="2100" dir="down" type="main"/>
            <signal id="west2_s28800" name="28.80" pos="3900" dir="down" type="main"/>
            <signal id="west2_s30600" name="30.60" pos="5700" dir="down" type="main"/>
            <signal id="west2_s32400" name="32.40" pos="7500" dir="down" type="main"/>
            <signal id="west2_s34200" name="34.20" pos="9300" dir="down" type="main"/>
            <signal id="west2_s36000" name="36.00" pos="11100" dir="down" type="main"/>
            <signal id="west2_s37800" name="37.80" pos="12900" dir="down" type="main"/>
            <signal id="west2_s39400" name="39.40" pos="14500" dir="down" type="main"/>
            <signal id="west2_s40780" name="40.78" pos="15880" dir="down" type="main"/>
          </signals>
          <trainDetectionElements>
            <trainDetector id="west2_d25200" pos="300"/>
            <trainDetector id="west2_d27000" pos="2100"/>
            <trainDetector id="west2_d28800" pos="3900"/>
            <trainDetector id="west2_d30600" pos="5700"/>
            <trainDetector id="west2_d32400" pos="7500"/>
            <trainDetector id="west2_d34200" pos="9300"/>
            <trainDetector id="west2_d36000" pos="11100"/>
            <trainDetector id="west2_d37800" pos="12900"/>
            <trainDetector id="west2_d39400" pos="14500"/>
            <trainDetector id="west2_d40400" pos="15500"/>
            <trainDetector id="west2_d40780" pos="15880"/>
            <trainDetector id="west2_d41200" pos="16300"/>
          </trainDetectionElements>
        </ocsElements>
      </track>
    </tracks>
    <operationControlPoints>
      <ocp id="Nm" code="Nm" name="Nijmegen"><geoCoord coord="51.84360 5.85220" epsgCode="4326"/></ocp>
      <ocp id="Nmd" code="Nmd" name="Nijmegen Dukenburg"><geoCoord coord="51.82420 5.79560" epsgCode="4326"/></ocp>
      <ocp id="Wc" code="Wc" name="Wijchen"><geoCoord coord="51.81170 5.73080" epsgCode="4326"/></ocp>
      <ocp id="Rvs" code="Rvs" name="Ravenstein"><geoCoord coord="51.79420 5.63580" epsgCode="4326"/></ocp>
      <ocp id="O" code="O" name="Oss"><geoCoord coord="51.76560 5.53220" epsgCode="4326"/></ocp>
      <ocp id="Hto" code="Hto" name="'s-Hertogenbosch Oost"><geoCoord coord="51.70060 5.31830" epsgCode="4326"/></ocp>
    </operationControlPoints>
  </infrastructure>
</railml>
