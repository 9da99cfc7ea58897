#!/bin/sh
# Runs NDNd's forwarder in a router's place, with the routes that cachenet would have had:
#   cachenet run --topo line,routers=3 --set 'commands={r1: examples/ndnd/forwarder.sh}'
set -eu

# Anywhere else, NDNd would listen on the host's own interfaces.
: "${CACHENET_NAME:?is not set; this script is for the experiment key commands}"

# A mount namespace of its own gives the forwarder a folder that ends with it.
if [ "${1:-}" != private ]; then
	exec unshare --mount "$0" private
fi
mount -t tmpfs none /dev/shm
export NDN_CLIENT_TRANSPORT=unix:///dev/shm/ndnd.sock

cat >/dev/shm/ndnd.yml <<END
faces:
  udp: {enabled_unicast: true, enabled_multicast: false}
  tcp: {enabled: false}
  websocket: {enabled: false}
  unix: {enabled: true, socket_path: /dev/shm/ndnd.sock}
fw: {threads: 1}
END
ndnd fw run /dev/shm/ndnd.yml &
forwarder=$!
until [ -S /dev/shm/ndnd.sock ]; do
	kill -0 "$forwarder"
	sleep 0.05
done
for route in $CACHENET_ROUTES; do
	ndnd fw route-add prefix="${route%=*}" face="udp://${route#*=}:6363"
done
wait "$forwarder"
