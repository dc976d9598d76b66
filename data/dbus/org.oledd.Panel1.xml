<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "https://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- Made by scripts/update-introspection. oledd-dbus(7) describes each member. -->
<node>
  <interface name="org.oledd.Panel1">
    <property name="Name" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="Model" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="Width" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="Height" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="Format" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="PixelAspect" type="d" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="Switches" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
    </property>
    <property name="Online" type="b" access="read" />
    <property name="Reason" type="s" access="read" />
    <property name="State" type="s" access="read" />
    <property name="Idle" type="s" access="read" />
    <property name="Layers" type="au" access="read" />
    <property name="Brightness" type="y" access="readwrite" />
    <property name="Power" type="s" access="readwrite" />
    <property name="Mode" type="s" access="readwrite" />
    <property name="Colors" type="u" access="readwrite" />
    <method name="ShowImage">
      <arg type="ay" name="png" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="ShowImageFd">
      <arg type="h" name="png" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="ShowFrame">
      <arg type="ay" name="rgb" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="ShowText">
      <arg type="s" name="words" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Fill">
      <arg type="s" name="color" direction="in" />
    </method>
    <method name="Play">
      <arg type="aay" name="pngs" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="PlayFd">
      <arg type="h" name="pngs" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Identify">
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Clear">
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Draw">
      <arg type="s" name="shape" direction="in" />
      <arg type="ai" name="numbers" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Scroll">
      <arg type="s" name="direction" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Goto">
      <arg type="s" name="state" direction="in" />
    </method>
    <method name="Press">
      <arg type="s" name="switch" direction="in" />
      <arg type="a{sv}" name="options" direction="in" />
    </method>
    <method name="Release">
      <arg type="s" name="switch" direction="in" />
    </method>
    <method name="Sync" />
    <method name="Snapshot">
      <arg type="ay" name="png" direction="out" />
    </method>
    <method name="Life">
      <arg type="s" name="json" direction="out" />
    </method>
    <method name="LifeMap">
      <arg type="ay" name="png" direction="out" />
    </method>
    <method name="LifeReset" />
    <method name="Simulate">
      <arg type="as" name="words" direction="in" />
    </method>
    <signal name="Pressed">
      <arg type="s" name="switch" />
      <arg type="t" name="usec" />
    </signal>
    <signal name="Released">
      <arg type="s" name="switch" />
      <arg type="t" name="usec" />
    </signal>
    <signal name="Held">
      <arg type="s" name="switch" />
      <arg type="t" name="usec" />
    </signal>
    <signal name="Repeated">
      <arg type="s" name="switch" />
      <arg type="t" name="usec" />
    </signal>
    <signal name="SwitchEvent">
      <arg type="s" name="kind" />
      <arg type="s" name="switch" />
      <arg type="a{sv}" name="fields" />
      <arg type="t" name="usec" />
    </signal>
    <signal name="TimerExpired">
      <arg type="t" name="usec" />
    </signal>
    <signal name="PictureChanged">
      <arg type="u" name="address" />
      <arg type="t" name="usec" />
    </signal>
  </interface>
</node>
