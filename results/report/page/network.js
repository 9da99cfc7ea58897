// Draws one run's network. Users' names go in as text nodes, never as markup.

/**
 * @typedef {{id: string, label?: string, role: string, x: number, y: number}} Vertex
 * @typedef {{nodes: Vertex[], links: [number, number][]}} Network
 * @typedef {[string, string]} Fact A name and its value.
 *
 * @typedef {object} Run
 * @property {string} title
 * @property {number} scenario
 * @property {number} network An index into the atlas's networks.
 * @property {Fact[]} facts
 * @property {string[]} nodes Each node's cells in the columns of its role, parted by commas.
 * @property {string[]} links The same for each link, there and then back.
 * @property {string} [figure] The name of its files in figures/.
 *
 * @typedef {{ramp: string[], columns: Record<string, string[]>, networks: Network[], runs: Run[]}} Atlas
 * @typedef {{ratio: number, load: number}} Scale The darkest hit ratio and the widest link's Data.
 * @typedef {[x: number, y: number, width: number, height: number]} Box
 * @typedef {{title: string, facts: Fact[]}} Details
 */

/** The counts of a run, by node and by link. */
class Counts {
  /** @param {Atlas} atlas @param {Run} run */
  constructor(atlas, run) {
    /** @type {(kind: string, cells: string) => Record<string, string>} */
    const named = (kind, cells) => Object.fromEntries(cells.split(",").map((cell, i) => [atlas.columns[kind]?.[i], cell]));
    this.network = atlas.networks[run.network];
    this.nodes = run.nodes.map((cells, v) => named(this.network.nodes[v].role, cells));
    this.ways = run.links.map((cells) => named("link", cells));
    /** NaN for hosts, and for routers without lookups. */
    this.ratios = this.nodes.map((n) => Number(n.hits) / Number(n.lookups));
    this.loads = this.network.links.map((_, i) => Number(this.ways[2 * i].data) + Number(this.ways[2 * i + 1].data));
  }

  /** @param {number} v */
  name(v) {
    const { id, label } = this.network.nodes[v];
    return label && label !== id ? `${label} (${id})` : id;
  }

  /** @param {number} v @returns {Details} */
  node(v) {
    const facts = Object.entries(this.nodes[v]).filter(([, value]) => value !== "");
    if (this.ratios[v] >= 0) facts.unshift(["hit_ratio", this.ratios[v].toFixed(4)]);
    return { title: this.name(v), facts: [["role", this.network.nodes[v].role], ...facts] };
  }

  /** @param {number} i @returns {Details} */
  link(i) {
    const [a, b] = this.network.links[i];
    const back = this.ways[2 * i + 1];
    return {
      title: `${this.name(a)} to ${this.name(b)}, and back`,
      facts: Object.entries(this.ways[2 * i]).map(([column, there]) => [column, `${there} / ${back[column]}`]),
    };
  }
}

/** Returns a scale that holds all the runs. @param {Counts[]} runs @returns {Scale} */
function scaleOf(runs) {
  /** @type {(values: number[]) => number} */
  const most = (values) => values.reduce((a, b) => (b > a ? b : a), 0);
  const ratio = most(runs.map((r) => most(r.ratios))) || 1;
  const decade = 10 ** Math.floor(Math.log10(ratio));
  const roundedUp = Number((Math.ceil(ratio / decade) * decade).toPrecision(1));
  return { ratio: roundedUp, load: most(runs.map((r) => most(r.loads))) || 1 };
}

/** Returns the colour at a share of the ramp. @param {string[]} ramp @param {number} share */
function shade(ramp, share) {
  if (Number.isNaN(share)) return "white";
  const place = Math.min(share, 1) * (ramp.length - 1);
  const i = Math.min(Math.floor(place), ramp.length - 2);
  return `color-mix(in srgb, ${ramp[i]}, ${ramp[i + 1]} ${(100 * (place - i)).toFixed(1)}%)`;
}

/** @param {string} tag @param {Record<string, string | number>} attributes */
function shape(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/** The cells of a grid that boxes touch. */
class Covered {
  static cell = 3;
  /** @type {Set<number>} */ cells = new Set();

  /** @param {Box} box */
  *under([x, y, width, height]) {
    const { cell } = Covered;
    for (let i = Math.floor(x / cell); i <= (x + width) / cell; i++) {
      for (let j = Math.floor(y / cell); j <= (y + height) / cell; j++) yield i * 2 ** 15 + j;
    }
  }

  /** @param {Box} box */
  add(box) {
    for (const c of this.under(box)) this.cells.add(c);
  }

  /** @param {Box} box */
  isFree(box) {
    for (const c of this.under(box)) if (this.cells.has(c)) return false;
    return true;
  }
}

/** A network in an SVG element. Zooming spreads the nodes, and leaves their size alone. */
class NetworkMap {
  /** @param {Element} svg @param {string[]} ramp @param {Network} network */
  constructor(svg, ramp, network) {
    this.svg = svg;
    this.ramp = ramp;
    this.network = network;
    const routers = network.nodes.filter((n) => n.role === "router").length;
    this.radius = Math.max(2.5, Math.min(13, 66 / Math.sqrt(routers)));
    this.widest = Math.max(5, 0.9 * this.radius);
    this.view = { x: 0, y: 0, kx: 1, ky: 1 };
    this.fit();
  }

  /** Shows the whole network. One that is very flat is stretched. */
  fit() {
    const inset = 48, lowest = 240, tallest = 600, largest = 1.6;
    const xs = this.network.nodes.map((n) => n.x), ys = this.network.nodes.map((n) => n.y);
    const left = Math.min(...xs), top = Math.min(...ys);
    const width = Math.max(...xs) - left, height = Math.max(...ys) - top;
    const kx = Math.min(largest, (this.svg.clientWidth - 2 * inset) / width, tallest / height);
    const ky = Math.max(kx, Math.min(1, lowest / height));
    this.svg.setAttribute("height", String(Math.round(height * ky + inset)));
    this.view = { x: (this.svg.clientWidth - width * kx) / 2 - left * kx, y: inset / 2 - top * ky, kx, ky };
  }

  /** Zooms about a point of the element. @param {number} factor @param {number} x @param {number} y */
  zoom(factor, x, y) {
    const v = this.view;
    this.view = { x: x + (v.x - x) * factor, y: y + (v.y - y) * factor, kx: v.kx * factor, ky: v.ky * factor };
  }

  /** @param {Counts} counts @param {Scale} scale @param {boolean} consumers Whether to draw them. */
  draw(counts, scale, consumers) {
    const { nodes, links } = this.network;
    const points = nodes.map((n) => ({ x: this.view.x + n.x * this.view.kx, y: this.view.y + n.y * this.view.ky }));
    const shown = nodes.map((n) => consumers || n.role !== "consumer");
    const taken = this.uncover(points, shown);
    const faintest = links.length > 1000 ? 0.25 : 1; // a crowd of idle links would hide the busy ones
    const drawing = document.createDocumentFragment();
    links.forEach(([a, b], i) => {
      if (!shown[a] || !shown[b]) return;
      const share = counts.loads[i] / scale.load;
      drawing.append(shape("line", {
        x1: points[a].x, y1: points[a].y, x2: points[b].x, y2: points[b].y, "data-link": i,
        "stroke-width": 0.7 + (this.widest - 0.7) * share, "stroke-opacity": faintest + (1 - faintest) * Math.sqrt(share),
      }));
    });
    nodes.forEach((n, v) => {
      if (!shown[v]) return;
      const { x, y } = points[v];
      if (n.role === "router") {
        const fill = shade(this.ramp, counts.ratios[v] / scale.ratio);
        drawing.append(shape("circle", { cx: x, cy: y, r: this.radius, style: `fill: ${fill}`, "data-node": v }));
        return;
      }
      const kind = n.role === "consumer" ? "consumer" : "producer";
      const side = 2 * this.half(n);
      drawing.append(shape("rect", { x: x - side / 2, y: y - side / 2, width: side, height: side, class: kind, "data-node": v }));
    });
    this.caption(drawing, points, taken);
    this.svg.replaceChildren(drawing);
  }

  /** Returns half a node's width. @param {Vertex} n */
  half(n) {
    if (n.role === "router") return this.radius;
    return n.role === "consumer" ? 0.45 * this.radius : Math.max(4, 0.6 * this.radius);
  }

  /**
   * Moves each host that covers another node to a free place nearby, and returns what the nodes cover.
   * @param {{x: number, y: number}[]} points @param {boolean[]} shown
   */
  uncover(points, shown) {
    const tries = points.length > 1000 ? 20 : 200, goldenAngle = 2.39996, taken = new Covered();
    for (const role of ["router", "producer", "consumer+producer", "consumer"]) {
      this.network.nodes.forEach((n, v) => {
        if (n.role !== role || !shown[v]) return;
        const half = this.half(n), { x, y } = points[v];
        /** @type {() => Box} */
        const box = () => [points[v].x - half, points[v].y - half, 2 * half, 2 * half];
        for (let i = 1; role !== "router" && !taken.isFree(box()) && i <= tries; i++) {
          const distance = half * Math.sqrt(i);
          points[v] = i < tries ? { x: x + distance * Math.sin(i * goldenAngle), y: y - distance * Math.cos(i * goldenAngle) } : { x, y };
        }
        taken.add(box());
      });
    }
    return taken;
  }

  /**
   * Writes each name, but a consumer's, on a side where it covers no node and no other name.
   * @param {DocumentFragment} drawing @param {{x: number, y: number}[]} points @param {Covered} taken
   */
  caption(drawing, points, taken) {
    const letter = 6.5, line = 12, longest = 24;
    const width = this.svg.clientWidth, height = this.svg.clientHeight;
    this.network.nodes.forEach((n, v) => {
      if (n.role === "consumer") return;
      const full = n.label || n.id, name = full.length > longest ? `${full.slice(0, longest)}…` : full;
      const length = letter * name.length, gap = this.half(n) + Covered.cell;
      for (const [across, down] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
        const x = points[v].x + across * (gap + length / 2) - length / 2, y = points[v].y + down * (gap + line / 2) - line / 2;
        if (x < 0 || x + length > width || y < 0 || y + line > height || !taken.isFree([x, y, length, line])) continue;
        taken.add([x, y, length, line]);
        const anchor = ["end", "middle", "start"][across + 1];
        drawing.appendChild(shape("text", { x: points[v].x + across * gap, y: y + line - 2, "text-anchor": anchor })).textContent = name;
        return;
      }
    });
  }
}
