namespace OrleansSched.Benchmarks;

/// <summary>
/// Shops with every feature at once. No outside value exists for them, so runs are measured against their own merged front.
/// </summary>
internal static class MixedTable
{
    public static async Task Print(Bench bench)
    {
        Bench.Header("instance", "million evaluations a second", "hypervolume in 1 s", "in 10 s");
        Instance[] instances =
        [
            MadeUp.Mixed(ShopKind.Single, 200, 1),
            MadeUp.Mixed(ShopKind.Parallel, 200, 5, withTariff: true),
            MadeUp.Mixed(ShopKind.Flow, 200, 3),
        ];
        foreach (var instance in instances)
        {
            var brief = await bench.SolveSeeds(instance, Bench.For(1));
            var full = await bench.SolveSeeds(instance, Bench.For(10));
            var share = Fronts.ShareOfMerged([.. brief, .. full]);
            Bench.Row(
                instance.Name,
                $"{full.Average(result => result.Evaluations / result.Seconds) / 1e6:0.0}",
                $"{brief.Average(share):0.000}",
                $"{full.Average(share):0.000}");
        }
    }
}
