namespace OrleansSched.Search.Bounds;

/// <summary>
/// The least that an objective over operations charges for setups and processing. Gaps never cost less than nothing.
/// </summary>
internal sealed class OperationRates(ScaledShop shop, OperationObjective function)
{
    private readonly long price = function is EnergyCostObjective ? shop.Energy.Prices.Lowest : 1;

    /// <summary>For each tick of a setup.</summary>
    public long Setup(int machine) => function switch
    {
        SetupTimeObjective => 1,
        EnergyObjective or EnergyCostObjective => price * shop.Energy.Machines[machine].Setup,
        _ => 0,
    };

    /// <summary>For processing a job at a speed level.</summary>
    public long Processing(int machine, int candidate, int level) => function.CountsEnergy
        ? price * shop.Energy.Machines[machine].Processing(candidate, level) * shop.Machines[machine].Duration(candidate, level)
        : 0;

    /// <summary>For processing a job at its cheapest speed.</summary>
    public long Processing(int machine, int candidate) => Processing(machine, candidate, CheapestLevel(machine, candidate));

    public int CheapestLevel(int machine, int candidate)
    {
        var best = 0;
        for (var level = 1; level < shop.Machines[machine].LevelCount; level++)
        {
            best = Processing(machine, candidate, level) < Processing(machine, candidate, best) ? level : best;
        }

        return best;
    }
}
