import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { FLOW, folder, LINE, lineDeviation, lineMean, READING, rowsOf } from "./support.js";

const WAVE = `x,f\n${Array.from({ length: 30 }, (_, i) => `${i / 5},${Math.sin(i / 5) + 0.05 * Math.sin(i ** 3)}`).join("\n")}`;

test("--version and --help answer on standard output", async () => {
  const { run } = folder();
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  expect(await run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect((await run("--help")).stdout).toMatch(/derive.*predict.*fit.*sample.*plot.*export/s);
  expect(await run("predict --help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--grid <n>"),
  });
});

describe("derive", () => {
  test("prints the verdict and the certificate", async () => {
    const { status, stdout, stderr } = await folder({ "flow.yaml": FLOW }).run("derive flow.yaml");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/controllable.*certificate/is);
  });

  test("--json has a row for each output", async () => {
    const { stdout } = await folder().run(
      "derive - --json",
      "{inputs: [x, y], outputs: [u, v], equations: Dx*u + Dy*v}",
    );
    const { controllable, parametrization } = JSON.parse(stdout);
    expect(controllable).toBe(true);
    expect(["Dy,-Dx", "-Dy,Dx"]).toContain(parametrization.join());
  });

  test("succeeds whatever the verdict", async () => {
    const { status, stdout } = await folder().run(
      "derive - --json",
      "{inputs: [t, x], outputs: f, equations: Dt*f = Dx^2*f}",
    );
    expect([status, JSON.parse(stdout).controllable]).toEqual([0, false]);
  });
});

describe("predict", () => {
  test("gives the closed form at full precision, without noise, in the order of the points", async () => {
    const { run } = folder({ "p.yaml": LINE, "d.csv": `${READING}1,\n`, "at.csv": "name,x\nb,1.5\na,0\n" });
    const { status, stdout, stderr } = await run("predict p.yaml --data d.csv --at at.csv");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^x,f,f_sd\n/);
    expect(rowsOf(stdout)).toEqual(
      [1.5, 0].map((x) => ({
        x,
        f: expect.closeTo(lineMean(x), 14),
        f_sd: expect.closeTo(lineDeviation(x), 14),
      })),
    );
    expect(stderr).toContain("d.csv: 1 row read, 1 skipped");
    expect(stderr).toContain("warning: d.csv: Skipped 1 row with nothing observed (line 3).");
    expect(stderr).toContain("solver");
  });

  test("covers a grid of many blocks under one header", async () => {
    const { stdout, stderr } = await folder({ "p.yaml": LINE }).run(
      "predict p.yaml --data - --grid 10001 --quiet",
      READING,
    );
    const rows = rowsOf(stdout);
    expect([rows.length, rows[0].x, rows[10000].x, stderr]).toEqual([10001, 0, 2, ""]);
    expect(rows.filter(({ x, f }) => !(Math.abs(f - lineMean(x)) < 1e-12))).toEqual([]);
  });

  test("obeys the walls, and adds derived quantities", async () => {
    const { run } = folder({ "p.yaml": `${FLOW}derived: {divergence: Dx*u + Dy*v}` });
    const { stdout } = await run("predict p.yaml --at -", "x y\n0 0.3\n0.5 0.5\n");
    expect(stdout).toMatch(/^x,y,u,u_sd,v,v_sd,divergence,divergence_sd\n/);
    const near = (value) => expect.closeTo(value, 6);
    expect(rowsOf(stdout)).toMatchObject([
      { u: near(1), u_sd: near(0), divergence: near(0) },
      { u: near(0), v: near(1), divergence: near(0) },
    ]);
  });

  test("says when there are no readings", async () => {
    const { stdout, stderr } = await folder({ "p.yaml": LINE }).run("predict p.yaml --grid 2");
    expect(stdout).toBe("x,f,f_sd\n0,0,1\n2,0,1\n");
    expect(stderr).toContain("this is the prior");
  });

  test("passes on the options that settle a file", async () => {
    const data = Buffer.from("\xdc;x;f\n1;0;1,000\n2;1;-999\n", "latin1");
    const { run } = folder({ "p.yaml": LINE, "d.csv": data });
    const options = "--decimal comma --delimiter semicolon --encoding windows-1252 --missing -999";
    const { stdout } = await run(`predict p.yaml --data d.csv --grid 2 ${options}`);
    expect(rowsOf(stdout).map(({ f }) => f)).toEqual([0, 2].map((x) => expect.closeTo(lineMean(x), 12)));
  });
});

describe("fit", () => {
  test("learns, reports, and saves a model that predicts the same without its sources", async () => {
    const first = folder({ "p.yaml": "inputs: [x]\noutputs: [f]", "d.csv": WAVE });
    const { status, stdout, stderr } = await first.run("fit p.yaml --data d.csv --out m.json");
    expect(status).toBe(0);
    expect(stderr).toMatch(/30 readings.*log likelihood.*, converged/);
    expect(stderr).toMatch(/noise\S* +0\.0[2-6]\d* +learned/);
    expect(stdout).toMatch(/Leave-one-out.*\n {2}f +30 +0\.0[2-6]/s);

    const direct = await first.run("predict p.yaml --data d.csv --grid 7");
    expect(rowsOf(direct.stdout)).toHaveLength(7);
    const loaded = await folder({ "m.json": first.read("m.json") }).run("predict m.json --grid 7");
    expect(loaded.stdout).toBe(direct.stdout);
  });

  test("--json gives the report", async () => {
    const { stdout } = await folder({ "p.yaml": LINE }).run(
      "fit p.yaml --data - --out m.json --json",
      READING,
    );
    expect(JSON.parse(stdout)).toMatchObject({
      logLikelihood: expect.closeTo(-0.5 * (1 / 1.25 + Math.log(2 * Math.PI * 1.25)), 12),
      leaveOneOut: [{ quantity: "f", rmse: expect.closeTo(1, 12) }],
    });
  });

  test("a model passes through a pipe, and takes more readings", async () => {
    const { run } = folder({ "p.yaml": LINE, "d.csv": READING });
    const model = await run("fit p.yaml --data d.csv --out -");
    const { stdout } = await run("predict - --data d.csv --grid 2", model.stdout);
    expect(rowsOf(stdout)[0].f).toBeCloseTo(2 / 2.25, 12);
  });
});

describe("sample", () => {
  test("numbers its draws, which obey the walls and follow the seed", async () => {
    const { run } = folder({ "p.yaml": FLOW, "at.csv": "x,y\n0,0.3\n0.2,0.7\n" });
    const draw = async (seed) => (await run(`sample p.yaml --at at.csv --count 3 --seed ${seed}`)).stdout;
    const [one, again, other] = await Promise.all([1, 1, 2].map(draw));
    expect(one).toMatch(/^sample,x,y,u,v\n/);
    expect(rowsOf(one).map(({ sample }) => sample)).toEqual([1, 1, 2, 2, 3, 3]);
    for (const { u } of rowsOf(one).filter(({ x }) => x === 0)) expect(u).toBeCloseTo(1, 9);
    expect(again).toBe(one);
    expect(other).not.toBe(one);
  });

  test("draws from the prior if there are no readings, and keeps an output called sample", async () => {
    const { stdout } = await folder().run("sample - --grid 1 --count 2000", LINE.replace("[f]", "[sample]"));
    expect(stdout).toMatch(/^sample_,x,sample\n/);
    expect(rowsOf(stdout).reduce((sum, { sample }) => sum + sample ** 2 / 2000, 0)).toBeCloseTo(1, 0.6);
  });
});

describe("plot", () => {
  test("writes SVG in which the title stays text", async () => {
    const { run, read } = folder({ "p.yaml": FLOW });
    expect((await run("plot p.yaml --out flow.svg --title <b>&c --domain x=0:0.5")).status).toBe(0);
    expect(read("flow.svg")).toMatch(/^<svg.*<\/svg>\s*$/s);
    expect(read("flow.svg")).not.toContain("<b>");
  });

  test("writes PNG with the text drawn in", async () => {
    const { run, path } = folder({ "p.yaml": LINE });
    const titles = ["Ωa", "Жb"];
    await Promise.all(
      titles.map((title, at) => run(`plot p.yaml --out ${at}.png --width 400 --title ${title}`)),
    );
    const [first, second] = titles.map((_, at) => readFileSync(path(`${at}.png`)));
    expect([first.toString("latin1", 1, 4), first.readUInt32BE(16)]).toEqual(["PNG", 800]);
    expect(first.equals(second)).toBe(false);
  });
});

test.each([
  ["latex", /Parametrization.*Covariance.*Posterior mean/s],
  ["python", /import numpy.*def kernel/s],
])("export writes %s", async (language, content) => {
  const { status, stdout } = await folder({ "p.yaml": FLOW }).run(`export p.yaml --to ${language}`);
  expect(status).toBe(0);
  expect(stdout).toMatch(content);
});
