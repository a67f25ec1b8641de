namespace OrleansSched.Search.Papers;

/// <summary>A row of Saraç and Bilgiçer's table 3: the settings that they found best for one size of instance.</summary>
internal sealed record FlowTuning(
    int Population, int Generations, double MutationRate, double CrossoverRate, string Selection, string Crossover)
{
    public const string Roulette = "roulette", Binary = "tournament-2", Ternary = "tournament-3";
    public const string OnePoint = "one-point", TwoPoint = "two-point", Pmx = "pmx";

    // Both for 25, 75 and 200 jobs, each on 10, 30 and 50 machines.
    private static readonly FlowTuning[] Ga =
    [
        new(50, 1000, 0.01, 0.1, Binary, Pmx),
        new(50, 1000, 0.01, 0.01, Ternary, OnePoint),
        new(50, 1000, 0.01, 0.01, Binary, Pmx),
        new(50, 1000, 0.01, 0.01, Ternary, Pmx),
        new(50, 1000, 0.01, 0.01, Ternary, Pmx),
        new(50, 1000, 0.001, 0.01, Ternary, Pmx),
        new(50, 1000, 0.001, 0.01, Ternary, Pmx),
        new(50, 1000, 0.001, 0.01, Ternary, Pmx),
        new(100, 1000, 0.001, 0.01, Ternary, Pmx),
    ];

    private static readonly FlowTuning[] Nsga2 =
    [
        new(50, 500, 0.001, 0.1, Roulette, TwoPoint),
        new(50, 500, 0.001, 0.1, Roulette, OnePoint),
        new(50, 1000, 0.001, 0.1, Ternary, OnePoint),
        new(50, 500, 0.001, 0.1, Roulette, Pmx),
        new(50, 1000, 0.001, 0.1, Binary, Pmx),
        new(50, 500, 0.001, 0.1, Ternary, Pmx),
        new(100, 1000, 0.001, 0.1, Roulette, OnePoint),
        new(50, 500, 0.001, 0.1, Roulette, TwoPoint),
        new(50, 500, 0.001, 0.1, Ternary, TwoPoint),
    ];

    public static FlowTuning OfGa(LineShop shop) => Ga[NearestRow(shop)];

    public static FlowTuning OfNsga2(LineShop shop) => Nsga2[NearestRow(shop)];

    /// <summary>The limits lie half way between the table's sizes.</summary>
    private static int NearestRow(LineShop shop) =>
        (shop.JobCount switch { <= 50 => 0, <= 137 => 3, _ => 6 })
        + (shop.MachineCount switch { <= 20 => 0, <= 40 => 1, _ => 2 });
}
