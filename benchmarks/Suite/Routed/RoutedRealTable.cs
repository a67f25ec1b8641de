namespace OrleansSched.Benchmarks;

/// <summary>
/// Each public routed set as a <see cref="RealShop"/>. No record exists for those, so <c>auto</c> is measured against the best
/// dispatching rule and against one long run.
/// </summary>
internal static class RoutedRealTable
{
    public static async Task Print(Bench bench)
    {
        var seconds = bench.Seconds ?? RoutedSets.Seconds;
        var longSeconds = RoutedSets.LongFactor * seconds;
        Bench.Header(
            "set", "instance", "best rule", $"auto in {seconds} s, each seed", $"in {longSeconds} s",
            "gap to the rule %", "gap to the long run %");
        foreach (var set in RoutedSets.Names)
        {
            var bySize = RoutedSets.FilesOf(bench, set).OrderBy(path => new FileInfo(path).Length).ToList();
            if (bySize.Count == 0)
            {
                continue;
            }

            // The file of median size stands for its set.
            var textbook = InstanceFile.Load(bySize[bySize.Count / 2]).Instance;
            var instance = RealShop.Of(textbook);
            var rule = Dispatching.ByBestRule(instance).Value();
            var results = await bench.SolveSeeds(instance, Bench.For(seconds));
            var longRun = (await bench.Solve(instance, Bench.For(longSeconds, bench.SpareSeed))).Value();
            var mean = results.Average(Fronts.Value);
            Bench.Row(
                set,
                textbook.Name,
                rule,
                string.Join(" ", results.Select(Fronts.Value)),
                longRun,
                $"{Fronts.Gap(mean, rule):0.0}",
                $"{Fronts.Gap(mean, longRun):0.00}");
        }
    }
}
