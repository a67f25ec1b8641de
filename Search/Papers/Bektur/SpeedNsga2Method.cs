using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>Bektur, section 4, with the settings of table 3.</summary>
internal sealed class SpeedNsga2Method : PaperMethod
{
    private static readonly Parameter Population = GeneticSettings.Population("150");
    private static readonly Parameter CrossoverRate = GeneticSettings.CrossoverRate("0.9");
    private static readonly Parameter MutationRate = GeneticSettings.MutationRate("0.1");

    public SpeedNsga2Method() => Requirements = [Preconditions.OneMachine, Preconditions.Speeds, Preconditions.EnergyObjective];

    public override string Name => "nsga2-speed";

    public override string Summary => "NSGA-II on a row of jobs and a row of speeds (Bektur). It stops only by a budget.";

    public override IReadOnlyList<Parameter> Parameters => [Population, CrossoverRate, MutationRate];

    /// <summary>The paper gives it no number of generations, only the time that its rival took.</summary>
    public override bool StopsByItself => false;

    protected override bool ChoosesSpeeds => true;

    /// <summary>Non-dominated sorting of a large population, and the slacks of each child.</summary>
    protected override int Overhead => 800;

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context)
    {
        var size = (int)run.Count(Population);
        var crossoverRate = run.Number(CrossoverRate);
        var breeding = new Breeding(new TwoRowVariation(context), size, crossoverRate, run.Number(MutationRate));
        return new Nsga2(context, breeding) { SelectsByRankAlone = true };
    }
}
