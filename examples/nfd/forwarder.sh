#!/bin/sh
# Runs NFD in a router's place, with the routes that cachenet would have had:
#   cachenet run --topo line,routers=3 --set 'commands={r1: examples/nfd/forwarder.sh 100}'
# The argument is the size of its LRU cache, in packets.
set -eu

# Anywhere else, NFD would listen on the host's own interfaces.
: "${CACHENET_NAME:?is not set; this script is for the experiment key commands}"
size=${1:-}
case $size in '' | *[!0-9]*)
	echo "$0: give the size of the cache, as a number of packets" >&2
	exit 2
	;;
esac
nfdc --version >/dev/null

# A mount namespace of its own gives NFD a folder that ends with it, for its socket and its keys.
if [ "${2:-}" != private ]; then
	exec unshare --mount "$0" "$size" private
fi
mount -t tmpfs none /dev/shm
export HOME=/dev/shm NDN_CLIENT_PIB=pib-memory: NDN_CLIENT_TPM=tpm-memory: NDN_CLIENT_TRANSPORT=unix:///dev/shm/nfd.sock

# cachenet starts its requests when the UDP port is open. With "listen no", that is when the
# faces are made, just before the routes. TCP is for commands in this node, such as nfdc.
cat >/dev/shm/nfd.conf <<END
log {
  default_level WARN
}
tables {
  cs_max_packets $size
  cs_policy lru
}
face_system {
  unix {
    path /dev/shm/nfd.sock
  }
  tcp {
    enable_v6 no
  }
  udp {
    listen no
    mcast no
    enable_v6 no
  }
}
authorizations {
  authorize {
    certfile any
    privileges {
      faces
      fib
      cs
      strategy-choice
    }
  }
}
rib {
  localhost_security {
    trust-anchor {
      type any
    }
  }
}
END
nfd --config /dev/shm/nfd.conf &
forwarder=$!

# The RIB starts last. It is ready when the FIB has its prefix.
until nfdc fib list 2>/dev/null | grep -q /localhost/nfd/rib; do
	kill -0 "$forwarder"
	sleep 0.05
done
{
	for neighbour in $CACHENET_NEIGHBOURS; do
		echo "face create udp4://$neighbour:6363 permanent"
	done
	for route in $CACHENET_ROUTES; do
		echo "route add ${route%=*} udp4://${route##*=}:6363"
	done
} | nfdc --batch -
wait "$forwarder"
