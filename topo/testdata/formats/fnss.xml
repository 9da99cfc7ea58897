<?xml version="1.0" encoding="utf-8"?>
<topology linkdefault="undirected">
  <property name="type" type="string">waxman_2</property>
  <property name="capacity_unit" type="string">MB/s</property>
  <property name="delay_unit" type="string">microseconds</property>
  <property name="buffer_unit" type="string">packets</property>
  <property name="distance_unit" type="string">Km</property>
  <node id="a" id.type="string"><stack name="receiver" name.type="string"/></node>
  <node id="b" id.type="string">
    <property name="latitude" type="float">0.5</property><property name="longitude" type="float">0.7</property>
    <stack name="router" name.type="string"><property name="cache_size" type="int">5</property></stack>
  </node>
  <node id="c" id.type="string"><stack name="source" name.type="string"/></node>
  <link>
    <from type="string">a</from><to type="string">b</to>
    <property name="delay" type="float">2500</property><property name="capacity" type="int">2</property>
    <property name="buffer" type="int">20</property><property name="weight" type="int">3</property>
  </link>
  <link><from type="string">b</from><to type="string">c</to><property name="length" type="float">400</property></link>
</topology>
