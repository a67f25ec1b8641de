using System.Text.Json;

namespace OrleansSched.Benchmarks;

/// <summary>The public sets of routed shops against their records, and given files, which have none.</summary>
internal static class RoutedTable
{
    /// <summary>The large job shops have ten times the operations of the other sets, or more.</summary>
    private const double LargeSeconds = 60;

    /// <summary>CP-SAT gets the two cores that the figures for <c>auto</c> are measured on.</summary>
    private const int Workers = 2;

    public static async Task Print(Bench bench)
    {
        foreach (var set in RoutedSets.Names)
        {
            if (RoutedSets.FilesOf(bench, set) is [_, ..] paths)
            {
                await PrintSet(bench, set, paths);
            }
        }

        if (RoutedSets.GivenFiles(bench) is [_, ..] files)
        {
            await PrintFiles(bench, files);
        }
    }

    private static async Task PrintSet(Bench bench, string set, List<string> paths)
    {
        var seconds = bench.Seconds ?? (set == RoutedSets.Large ? LargeSeconds : RoutedSets.Seconds);
        var gaps = new List<decimal>();
        var rivalGaps = new List<decimal?>();
        var newRecords = new List<string>();
        Bench.Header([$"`{set}`, {seconds} s", "record", "auto, each seed", "mean gap %", .. Rival(() => "CP-SAT's gap %")]);
        foreach (var path in paths)
        {
            var instance = InstanceFile.Load(path).Instance;
            var known = Known.Of(path);
            var record = known.Record[0];
            var results = await Solve(bench, instance, seconds, known.Lower);
            gaps.Add(results.Average(result => Fronts.Gap(result.Value(), record)));
            newRecords.AddRange(
                results.Where(result => result.Value() < record)
                    .Select(result => $"{instance.Name} with seed {result.Seed} ({result.Value()} for {record})"));
            if (bench.HasIntervalModel)
            {
                var value = IntervalModel.Solve(new Problem(instance), TimeSpan.FromSeconds(seconds), seed: 1, Workers);
                rivalGaps.Add(value is null ? null : Fronts.Gap(value.Value, record));
            }

            var values = string.Join(" ", results.Select(Fronts.Value));
            Bench.Row([instance.Name, record, values, $"{gaps[^1]:0.00}", .. Rival(() => MeanGap([rivalGaps[^1]]))]);
        }

        Bench.Row(["**mean**", "", "", $"**{gaps.Average():0.00}**", .. Rival(() => $"**{MeanGap(rivalGaps)}**")]);
        Console.WriteLine(newRecords.Count == 0 ? "" : $"\nBelow the record: {string.Join(", ", newRecords)}.\n");

        string[] Rival(Func<string> cell) => bench.HasIntervalModel ? [cell()] : [];
    }

    private static async Task PrintFiles(Bench bench, List<string> paths)
    {
        Bench.Header("instance", "objectives, each seed", "weighted, each seed", "mean");
        foreach (var instance in paths.Select(path => InstanceFile.Load(path).Instance))
        {
            var results = await Solve(bench, instance, bench.Seconds ?? RoutedSets.Seconds, lowerBound: null);
            Bench.Row(
                instance.Name,
                string.Join(" ", results.Select(Fronts.Best)),
                string.Join(" ", results.Select(result => $"{result.Value():0.##}")),
                $"{results.Average(Fronts.Value):0}");
        }
    }

    private static async Task<List<Result>> Solve(Bench bench, Instance instance, double seconds, decimal? lowerBound)
    {
        var results = await bench.SolveSeeds(instance, Bench.For(seconds), lowerBound);
        results.ForEach(result => bench.Keep(result, $"{instance.Name}.{result.Seed}"));
        return results;
    }

    /// <summary>The mean over the runs that found a schedule, and how many did unless all did.</summary>
    private static string MeanGap(List<decimal?> gaps)
    {
        var found = gaps.Count(gap => gap is not null);
        var share = found < gaps.Count ? $" on {found} of {gaps.Count}" : "";
        return found == 0 ? "no schedule" : $"{gaps.Average():0.0}{share}";
    }

    /// <summary>The best published value, and a proved lower bound where there is one.</summary>
    private sealed record Known(decimal[] Record, decimal? Lower)
    {
        public static Known Of(string instancePath) => JsonSerializer.Deserialize<Known>(
            File.ReadAllText(Path.ChangeExtension(instancePath, RoutedSets.RecordSuffix)), JsonSerializerOptions.Web)!;
    }
}
