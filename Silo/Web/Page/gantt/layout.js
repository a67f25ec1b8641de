export const axisHeight = 26;

/** The strip between the machines and the resources, which holds the heading of the latter. */
const dividerHeight = 22;

/** A resource's lane has a row for each unit, of this height at most, and all its rows together of that. */
const [tallestRow, tallestRows] = [18, 70];

/** The room above and below a resource's rows. */
const rowMargin = 3;

/** Where the lanes of a Gantt chart lie, in pixels from its top: first the machines, then the resources. */
export class Layout {
  /** @param {ShopView} shop */
  constructor({ machines, resources }) {
    const lanes = machines.length + resources.length;

    /** The height of a machine's lane. */
    this.lane = lanes <= 2 ? 60 : lanes <= 6 ? 46 : lanes <= 15 ? 32 : lanes <= 30 ? 22 : 16;
    this.isDense = this.lane < 32;
    this.machinesEnd = this.top(machines.length);
    this.height = this.machinesEnd + (resources.length > 0 ? dividerHeight : 0);
    this.resources = resources.map(({ units }) => {
      const row = Math.min(tallestRow, this.lane - 2 * rowMargin, tallestRows / units);
      const lane = { top: this.height, height: Math.ceil(units * row) + 2 * rowMargin, row };
      this.height += lane.height;
      return lane;
    });
  }

  /** @param {number} m */
  top(m) {
    return axisHeight + m * this.lane;
  }

  /** @param {number} m */
  middle(m) {
    return this.top(m + 0.5);
  }

  /**
   * The top and the height of a bar that fills this share of the room in a machine's lane.
   * @param {number} m
   * @param {number} share
   * @returns {[number, number]}
   */
  band(m, share) {
    const height = 2 * Math.round(share * (this.lane - (this.isDense ? 6 : 16)) / 2);
    return [this.middle(m) - height / 2, height];
  }

  /**
   * The top and the height of a hold's bar in a resource's lane.
   * @param {number} r
   * @param {HoldView} hold
   * @returns {[number, number]}
   */
  rows(r, { unit, units }) {
    const { top, row } = this.resources[r];
    return [top + rowMargin + unit * row, units * row - (row > 4 ? 1 : 0)];
  }

  /**
   * The machine at a height, if any.
   * @param {number} y
   */
  machineAt(y) {
    return y >= axisHeight && y < this.machinesEnd ? Math.floor((y - axisHeight) / this.lane) : null;
  }

  /**
   * The resource at a height, if any, and which of its units.
   * @param {number} y
   */
  resourceAt(y) {
    const r = this.resources.findIndex(({ top, height }) => top <= y && y < top + height);
    return r < 0 ? null : { r, unit: Math.floor((y - this.resources[r].top - rowMargin) / this.resources[r].row) };
  }
}
