<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "https://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- Made by scripts/update-introspection. oledd-dbus(7) describes each member. -->
<node>
  <interface name="org.oledd.Manager1">
    <property name="Version" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="Simulated" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="Paused" type="b" access="read" />
    <property name="Page" type="s" access="read" />
    <method name="Status">
      <arg type="s" name="json" direction="out" />
    </method>
    <method name="Sync" />
    <method name="Subscribe">
      <arg type="as" name="kinds" direction="in" />
    </method>
    <method name="Identify">
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="ShowImage">
      <arg type="s" name="panels" direction="in" />
      <arg type="ay" name="png" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="ShowImageFd">
      <arg type="s" name="panels" direction="in" />
      <arg type="h" name="png" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="ShowFrame">
      <arg type="s" name="panels" direction="in" />
      <arg type="ay" name="rgb" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="ShowText">
      <arg type="s" name="panels" direction="in" />
      <arg type="s" name="words" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Fill">
      <arg type="s" name="panels" direction="in" />
      <arg type="s" name="color" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Play">
      <arg type="s" name="panels" direction="in" />
      <arg type="aay" name="pngs" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="PlayFd">
      <arg type="s" name="panels" direction="in" />
      <arg type="h" name="pngs" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Clear">
      <arg type="s" name="panels" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Draw">
      <arg type="s" name="panels" direction="in" />
      <arg type="s" name="shape" direction="in" />
      <arg type="ai" name="numbers" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Scroll">
      <arg type="s" name="panels" direction="in" />
      <arg type="s" name="direction" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Goto">
      <arg type="s" name="panels" direction="in" />
      <arg type="s" name="state" direction="in" />
    </method>
    <method name="ShowPage">
      <arg type="s" name="page" direction="in" />
    </method>
    <method name="SetValue">
      <arg type="s" name="name" direction="in" />
      <arg type="s" name="value" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="UnsetValue">
      <arg type="s" name="name" direction="in" />
    </method>
    <method name="GetValue">
      <arg type="s" name="name" direction="in" />
      <arg type="s" name="value" direction="out" />
    </method>
    <method name="Values">
      <arg type="s" name="json" direction="out" />
    </method>
    <method name="Pause" />
    <method name="Resume" />
    <method name="StorePut">
      <arg type="s" name="kind" direction="in" />
      <arg type="u" name="address" direction="in" />
      <arg type="ay" name="png" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="StoreGet">
      <arg type="s" name="kind" direction="in" />
      <arg type="u" name="address" direction="in" />
      <arg type="ay" name="png" direction="out" />
    </method>
    <method name="StoreRemove">
      <arg type="s" name="kind" direction="in" />
      <arg type="u" name="address" direction="in" />
    </method>
    <method name="StoreGetAttribute">
      <arg type="s" name="kind" direction="in" />
      <arg type="u" name="address" direction="in" />
      <arg type="s" name="block" direction="out" />
    </method>
    <method name="StoreSetAttribute">
      <arg type="s" name="kind" direction="in" />
      <arg type="u" name="address" direction="in" />
      <arg type="s" name="block" direction="in" />
    </method>
    <method name="StoreList">
      <arg type="s" name="json" direction="out" />
    </method>
    <method name="StoreErase" />
    <method name="StoreBegin" />
    <method name="StoreCommit" />
    <method name="StoreAbort" />
    <method name="DeckLoad">
      <arg type="ay" name="bundle" direction="in" />
    </method>
    <method name="DeckLoadFd">
      <arg type="h" name="bundle" direction="in" />
    </method>
    <method name="DeckExport">
      <arg type="ay" name="bundle" direction="out" />
    </method>
    <method name="Life">
      <arg type="s" name="json" direction="out" />
    </method>
    <method name="LifeEstimate">
      <arg type="s" name="part" direction="in" />
      <arg type="ay" name="png" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
      <arg type="s" name="json" direction="out" />
    </method>
    <signal name="Reloaded" />
    <signal name="ValueChanged">
      <arg type="s" name="name" />
      <arg type="b" name="is_set" />
      <arg type="s" name="value" />
    </signal>
    <signal name="Event">
      <arg type="s" name="kind" />
      <arg type="a{sv}" name="fields" />
      <arg type="t" name="usec" />
    </signal>
  </interface>
</node>
