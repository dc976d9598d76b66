oledd-dbus(7)

# NAME

oledd-dbus - the D-Bus interface of the OLED panel service

# SYNOPSIS

To control the panels over D-Bus, call the object of a panel. This puts a label
on the panel *mute*:

```
busctl call org.oledd.Daemon1 /org/oledd/panel/mute org.oledd.Panel1 \\
    ShowText 'sa{sv}' "ON AIR" 1 background s darkred
```

# DESCRIPTION

*oledd*(8) owns *org.oledd.Daemon1* on the system bus. Each method is the
request of *oledd-socket*(7) named beside it, with the same rules. An error is
*org.oledd.Error.*_CODE_, with that page's codes. One caller's calls and
property writes are carried out in order. Reading a property does not wait.

The *a{sv}* holds the request's options, as strings, numbers or booleans.
Durations are strings such as "3s". An unknown key is an error. A picture that is
sent with *owned* is removed when its caller leaves the bus.

A string on the bus cannot hold one of Unicode's non-characters, such as U+FFFF.
In a reply or a signal, U+FFFD takes its place.

States and pages belong to the _deck_, which is loaded from a text file and says
what the keys show and do (*oledd-deck*(5)).

Root, the daemon's own user and the group *oledd* are let in, by the bus's policy
and again by the daemon. For a caller that has left the bus before the daemon
can ask who it is, the policy alone decides.

Pass a large picture as a descriptor, which is decoded as it is read. It must
deliver something every 10 s.

# org.oledd.Panel1

On /org/oledd/panel/_NAME_, escaped as by *sd_bus_path_encode*(3): cam-1 is
cam\_2d1.

## Methods

*ShowImage*(ay png, a{sv}), *ShowImageFd*(h png, a{sv})
	show

*ShowFrame*(ay rgb, a{sv})
	frame

*ShowText*(s words, a{sv})
	text. The option *image*, of type ay, is the icon's PNG or, with
	*interval*, several.

*Fill*(s color)
	fill. For options, use the manager's *Fill*.

*Play*(aay pngs, a{sv}), *PlayFd*(h pngs, a{sv})
	play

*Clear*(a{sv})
	clear

*Draw*(s shape, ai numbers, a{sv}), *Scroll*(s direction, a{sv})
	draw, scroll

*Identify*(a{sv}), *Goto*(s state)
	identify, goto

*Press*(s switch, a{sv}), *Release*(s switch)
	press, release. The switch is one of the property *Switches*.

*Sync*(), *Snapshot*() -> ay png
	sync, snapshot

*Life*() -> s json, *LifeMap*() -> ay png, *LifeReset*()
	life, life map, life reset

*Simulate*(as words)
	simulate

## Properties

They mean what the members of *status* do. Changes emit PropertiesChanged. Other
members, such as *position*, are in the JSON of the manager's *Status*().

*Name* s, *Model* s, *Width* u, *Height* u, *Format* s, *PixelAspect* d, *Switches* as
	Constant.

*Online* b, *Reason* s, *State* s, *Idle* s, *Layers* au
	Read-only.

*Brightness* y, *Power* s, *Mode* s, *Colors* u
	Writable.

## Signals

Times are microseconds of CLOCK_MONOTONIC.

*Pressed*, *Released*, *Held*, *Repeated* (s switch, t usec)
	The events press, release, hold and repeat.

*SwitchEvent*(s kind, s switch, a{sv} fields, t usec)
	Follows each of those four, with the event's further fields: *layer* u,
	*state* s, *page* s and *cancelled* b, and *paused* b if that is true.

*TimerExpired*(t usec), *PictureChanged*(u address, t usec)
	The events timer and picture. They are sent only after a caller has asked for
	them with *Subscribe*, and while it stays on the bus. The address is 0 for live content.

# org.oledd.Manager1

On /org/oledd, which is also an org.freedesktop.DBus.ObjectManager.

## Methods

*Status*() -> s json, *Sync*(), *Subscribe*(as kinds), *Identify*(a{sv})
	status, sync, subscribe, identify

*ShowImage*, *ShowImageFd*, *ShowFrame*, *ShowText*, *Play*, *PlayFd*, *Clear*, *Draw*, *Scroll*, *Goto*
	As a panel's, with a first argument s panels: a name, a list such as
	"k1,k2", or "all".

*Fill*(s panels, s color, a{sv})
	fill

*SetValue*(s name, s value, a{sv}), *UnsetValue*(s name), *GetValue*(s name) -> s value, *Values*() -> s json
	set, unset, get, values. While any caller has subscribed to "value", the
	signal *ValueChanged*(s name, b is_set, s value) follows each change.

*ShowPage*(s page)
	page. The property *Page* (s) names the present one.

*Pause*(), *Resume*()
	pause, resume

*StorePut*(s kind, u address, ay png, a{sv}), *StoreGet*(s kind, u address) -> ay png
	store put, store get

*StoreRemove*(s kind, u address), *StoreList*() -> s json, *StoreErase*()
	store remove, store list, store erase

*StoreGetAttribute*(s kind, u address) -> s block, *StoreSetAttribute*(s kind, u address, s block)
	store attribute

*StoreBegin*(), *StoreCommit*(), *StoreAbort*()
	store begin, commit and abort, for one connection to the bus.

*DeckLoad*(ay bundle), *DeckLoadFd*(h bundle), *DeckExport*() -> ay bundle
	deck load, deck export

*Life*() -> s json, *LifeEstimate*(s part, ay png, a{sv}) -> s json
	life, life estimate

## Properties and signals

*Version* s, *Simulated* b, *Paused* b
	Read-only.

*Reloaded*()
	The configuration was read again.

*Event*(s kind, a{sv} fields, t usec)
	Any event of *oledd-socket*(7), with its fields. Numbers are u, yes and no are b,
	and the rest is s. A kind is sent while any caller has subscribed to it with
	*Subscribe*.

# SYSTEM SLEEP

Where *systemd-logind*(8) is on the bus, the daemon holds a delay lock, powers
the panels down in order before a suspend, and restores them afterwards.
logind grants that lock only where polkit is installed.

# SEE ALSO

*oledd*(8), *oledd-socket*(7), *busctl*(1)
