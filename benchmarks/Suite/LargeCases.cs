using System.Text.Json;

namespace OrleansSched.Benchmarks;

/// <summary>Instances of the papers' sizes, against what a plain annealer in C++ reaches in 30 s.</summary>
internal static class LargeCases
{
    public static async Task Print(Bench bench)
    {
        const string Suffix = ".expected.json";
        Bench.Header("case", "measure", "baseline", "auto, each seed");
        foreach (
            var path in Directory.GetFiles(Path.Combine(bench.Data, "cases", "large"), $"*{Suffix}")
                .Order(StringComparer.Ordinal))
        {
            var instance = InstanceFile.Load(path.Replace(Suffix, ".json", StringComparison.Ordinal)).Instance;
            var baseline = JsonSerializer.Deserialize<Baseline>(File.ReadAllText(path), JsonSerializerOptions.Web)!;
            var results = await bench.SolveSeeds(instance, Bench.For(10));
            results.ForEach(result => bench.Keep(result, $"{instance.Name}.{result.Seed}"));
            Bench.Row(
                instance.Name,
                baseline.Best is null ? "hypervolume" : string.Join("/", instance.Objectives.Select(Names.Of)),
                baseline.Best is null ? "1" : string.Join("/", baseline.Best),
                string.Join(" ", results.Select(baseline.Figure)));
        }
    }

    /// <summary>Either its best values, or its hypervolume with the points that scale it.</summary>
    private sealed record Baseline(double[]? Best, double[] Ideal, double[] Nadir, double Hypervolume)
    {
        public string Figure(Result result) =>
            Best is not null ? result.Best() : $"{result.Volume(Ideal, Nadir) / Hypervolume:0.000}";
    }
}
