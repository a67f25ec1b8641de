using System.Numerics;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

internal static class ShopTables
{
    /// <summary>The most breaks and price steps that are written out up to the horizon.</summary>
    private const long MostRepeats = 2_000_000;

    public static bool CanHold(Problem problem)
    {
        var shop = problem.LineShop;
        var breaks = shop.Machines.Select(machine => machine.Calendar).Sum(calendar =>
            calendar.Weekly is { } weekly ? (double)shop.Horizon / weekly.Week * weekly.Stretches.Length
            : calendar.Cycle == 0 ? 0
            : (double)shop.Horizon / calendar.Cycle);
        var prices = problem.Instance.Objectives.Contains(Objective.EnergyCost) ? shop.Energy.Prices : null;
        var steps = prices is { Period: > 0 } ? (double)shop.Horizon / prices.Period * prices.Steps.Count() : 0;
        return breaks + steps <= MostRepeats;
    }

    public static ShopTables<T> Of<T>(Problem problem)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> =>
            Shared<ShopTables<T>>.Of(problem, key => new ShopTables<T>(key));
}

/// <summary>A shop in flat arrays of one integer type.</summary>
internal sealed class ShopTables<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    public ShopTables(Problem problem)
    {
        var shop = problem.LineShop;
        var objectives = problem.Instance.Objectives;
        IsAnticipatory = shop.IsAnticipatory;
        HasReleases = shop.HasReleases;
        CountsCost = objectives.Contains(Objective.EnergyCost);
        CountsEnergy = CountsCost || objectives.Contains(Objective.Energy);
        IsAlwaysAvailable = shop.IsUnhindered && !CountsEnergy && !objectives.Contains(Objective.TotalSetupTime);
        Releases = [.. Enumerable.Range(0, shop.JobCount).Select(job => T.CreateChecked(shop.Release(job)))];
        Rows = [.. Enumerable.Range(0, shop.JobCount).Select(shop.SetupRow)];
        Machines = [.. shop.Machines.Select((_, m) => new MachineTables<T>(problem, m, CountsEnergy))];
        List<(long From, long Price)> steps =
            CountsCost ? [(0, shop.Energy.Prices.At(0)), .. shop.Energy.Prices.Changes(0, shop.Horizon)] : [];
        PriceFroms = [.. steps.Select(step => T.CreateChecked(step.From)), T.MaxValue];
        Prices = [.. steps.Select(step => T.CreateChecked(step.Price))];
    }

    public bool IsAnticipatory { get; }

    public bool HasReleases { get; }

    public bool CountsEnergy { get; }

    public bool CountsCost { get; }

    /// <summary>
    /// Whether machines are always available and only completions matter, which allows the shortest recurrence.
    /// </summary>
    public bool IsAlwaysAvailable { get; }

    public T[] Releases { get; }

    /// <summary>Each job's row in the setup tables.</summary>
    public int[] Rows { get; }

    public MachineTables<T>[] Machines { get; }

    /// <summary>When each price up to the horizon begins to hold, then a sentinel.</summary>
    public T[] PriceFroms { get; }

    public T[] Prices { get; }
}
