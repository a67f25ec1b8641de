namespace OrleansSched.Search.Solvers;

/// <summary>
/// Saraç and Bilgiçer's MILP for a flow shop with setups on arrival: makespan, tardiness and earliness. Numbers in brackets are
/// the paper's. Its inequalities would let a solver delay jobs to hide earliness, so starts are the earliest when that counts.
/// </summary>
internal sealed class SaracFormulation : Formulation
{
    public const ShopFeatures Supported = ShopFeatures.FlowLine | ShopFeatures.Setups;

    private readonly Linear[][] isAt;

    public SaracFormulation(Problem problem, IntegerModel model)
        : base(problem, model)
    {
        // (1), (2)
        isAt = Permutation();

        // (3) to (8): C[k, m] = max(C[k − 1, m], C[k, m − 1]) + setup + processing.
        Linear[] ends = [.. Jobs.Select(_ => (Linear)0)];
        foreach (var (m, machine) in Shop.Machines.Index())
        {
            foreach (var k in Jobs)
            {
                var name = $"{k + 1}_{m + 1}";
                var begin = k == 0 ? ends[k] : m == 0 ? ends[k - 1] : After($"a_{name}", ends[k - 1], ends[k]);
                var processing = Linear.Sum(Jobs.Select(job => machine.Duration(job, 0) * isAt[job][k]));
                ends[k] = model.Define($"C_{name}", begin + Setup($"s_{name}", machine, k) + processing, Horizon);
            }
        }

        // (9), (10), (13). The makespan is the last position's end, which bounds it without a big M.
        Linear[] completions = [.. Jobs.Select(job => model.Number($"done_{job + 1}", Horizon))];
        foreach (var (job, k) in Jobs.SelectMany(_ => Jobs, (job, k) => (job, k)))
        {
            model.Require(completions[job].Is(ends[k]), isAt[job][k]);
        }

        SetObjectives(completions);
        var makespan = problem.Instance.Objectives.ToList().IndexOf(Objective.Makespan);
        if (makespan >= 0)
        {
            model.Require(ValueOf(makespan) >= ends[^1]);
        }
    }

    public override string Title => "Saraç and Bilgiçer's model";

    public static bool Supports(Problem problem) =>
        !problem.WaitingCanHelp
        && problem.Shop.HasOnly(Supported) && problem.LineShop.IsFlow
        && !(problem.Shop.IsAnticipatory && problem.Shop.Machines.Any(machine => machine.HasSetups))
        && problem.Instance.Objectives.All(objective =>
            objective is Objective.Makespan or Objective.TotalTardiness or Objective.TotalEarliness);

    public override Schedule Read(long[] values) => new([InPositionOrder(isAt, values)]);

    private Linear After(string name, Linear free, Linear jobReady)
    {
        var begin = Model.Number(name, Horizon);
        if (ForcesEarliestStarts)
        {
            Model.RequireMaximum(begin, free, jobReady);
        }
        else
        {
            Model.Require(begin >= free);
            Model.Require(begin >= jobReady);
        }

        return begin;
    }

    private Linear Setup(string name, ScaledMachine machine, int k)
    {
        if (k == 0 || !machine.HasSetups)
        {
            return Linear.Sum(Jobs.Select(job => machine.Setup(ScaledMachine.NoJob, job) * isAt[job][k]));
        }

        var setup = Model.Number(name, Jobs.Max(machine.GreatestSetup));
        foreach (var job in Jobs)
        {
            foreach (var previous in Jobs.Where(previous => previous != job))
            {
                Model.Require(setup.Is(machine.Setup(previous, job)), isAt[previous][k - 1], isAt[job][k]);
            }
        }

        return setup;
    }
}
