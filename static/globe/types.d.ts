/** What src/page/globe.rs tells the globe. Times are in seconds from the scenario's start. */
export interface PageState {
  /** It changes when another scenario is opened. */
  generation: number;
  /** It changes with each edit. */
  revision: number;
  /** Whether the answer on the page is of the present inputs. */
  isCurrent: boolean;
  /** Whether the globe must stand still, because it is covered or an answer is being computed. */
  mustRest: boolean;
  duration: number;
  opening: number;
  /** The latest moment that the user asked to be shown. Each request has a new number. */
  moment: { number: number; time: number; place: LonLat | null; caption: string } | null;
}

/** Asks a worker for a scene. The answer is its JSON, or "null". A request that an edit overtakes is never answered. */
export type Ask = (time: number, isJump: boolean, wantsLand: boolean, receive: (json: string) => void) => void;

/** A longitude and a latitude, in degrees. */
export type LonLat = [number, number];

/** The x, y and z of some Earth-fixed points, one point after another. */
export type Points = ArrayLike<number>;

/** A position on the canvas, in pixels. */
export type Pixel = [number, number];

/** The next two types are described in src/chart/globe.rs. */
export interface Step {
  sun: [number, number, number];
  satellites: number[];
  footprints: [number, number[]][];
}

export interface Scene {
  start: string;
  step_s: number;
  first_step: number;
  steps: Step[];
  contacts: { satellite: number; station: number; from_s: number; to_s: number }[];
  stations: { name: string; position: number[] }[];
  area: number[];
  middle: LonLat;
  land: number[][] | null;
  caption: string;
}

/** One instant of the animation, which lies between two steps. */
export interface Instant {
  time: number;
  /** The steps up to the instant, the latest first. */
  past: Step[];
  next: Step;
  /** The share of the way from the latest step to the next. */
  share: number;
}
