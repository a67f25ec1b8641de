using Google.OrTools.Sat;

namespace OrleansSched.Benchmarks;

/// <summary>
/// The textbook CP-SAT model of a routed shop, as a rival: an optional interval for each operation and eligible machine, no
/// overlap on a machine, and a cumulative constraint for each resource. The solver keeps its defaults, presolve included.
/// </summary>
internal sealed class IntervalModel
{
    private const ShopFeatures Supported =
        ShopFeatures.Routes | ShopFeatures.Precedence | ShopFeatures.Releases | ShopFeatures.Resources;

    private readonly CpModel model = new();
    private readonly ScaledShop shop;
    private readonly IntVar[] starts, ends;
    private readonly List<IntervalVar>[] onMachine;
    private readonly CumulativeConstraint[] resources;

    private IntervalModel(ScaledShop shop, CompletionObjective objective)
    {
        this.shop = shop;
        var operations = Enumerable.Range(0, shop.Operations.Count);
        starts = [.. operations.Select(each => model.NewIntVar(shop.Release(shop.Operations.JobOf(each)), shop.Horizon, ""))];
        ends = [.. operations.Select(_ => model.NewIntVar(0, shop.Horizon, ""))];
        onMachine = [.. shop.Machines.Select(_ => new List<IntervalVar>())];
        resources = [.. shop.Resources.Units.Select(units => model.AddCumulative(units))];
        foreach (var operation in operations)
        {
            Place(operation);
            foreach (var predecessor in shop.Operations.Predecessors(operation))
            {
                model.Add(starts[operation] >= ends[predecessor] + shop.Lag(predecessor));
            }
        }

        Array.ForEach(onMachine, intervals => model.AddNoOverlap(intervals));
        Minimise(objective);
    }

    /// <summary>The best value of the first objective, in the instance's units; null if none is found in the time.</summary>
    /// <exception cref="NotSupportedException">The problem has other rules or objectives.</exception>
    public static decimal? Solve(Problem problem, TimeSpan time, int seed, int workers)
    {
        if (!problem.Shop.HasOnly(Supported)
            || problem.Functions[0] is not CompletionObjective { Deviation: Deviation.Late } objective)
        {
            throw new NotSupportedException($"The interval model does not cover {problem.Instance.Name}.");
        }

        using var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant(
                $"max_time_in_seconds: {time.TotalSeconds} random_seed: {seed} num_workers: {workers}"),
        };
        return solver.Solve(new IntervalModel(problem.Shop, objective).model) switch
        {
            CpSolverStatus.Optimal or CpSolverStatus.Feasible => problem.ToValue(0, (long)Math.Round(solver.ObjectiveValue)),
            CpSolverStatus.ModelInvalid => throw new InvalidOperationException(solver.Response!.SolutionInfo),
            _ => null,
        };
    }

    private void Place(int operation)
    {
        var options = shop.Operations.Options(operation);
        long[] durations = [.. options.Select(option => shop.Machines[option.Machine].Duration(option.Candidate, 0))];
        var size = model.NewIntVarFromDomain(Google.OrTools.Util.Domain.FromValues(durations), "");
        var whole = model.NewIntervalVar(starts[operation], size, ends[operation], "");
        if (options is [var only])
        {
            Occupy(only, whole);
            return;
        }

        BoolVar[] isChosen = [.. options.Select(_ => model.NewBoolVar(""))];
        model.AddExactlyOne(isChosen);
        foreach (var (option, duration, isHere) in options.Zip(durations, isChosen))
        {
            model.Add(size == duration).OnlyEnforceIf(isHere);
            Occupy(option, model.NewOptionalFixedSizeIntervalVar(starts[operation], duration, isHere, ""));
        }
    }

    private void Occupy(MachineOption option, IntervalVar interval)
    {
        onMachine[option.Machine].Add(interval);
        foreach (var demand in shop.Machines[option.Machine].Demands(option.Candidate))
        {
            resources[demand.Resource].AddDemand(interval, demand.BlockUnits);
        }
    }

    /// <summary>The greatest or the sum of the terms weight × max(0, completion − reference).</summary>
    private void Minimise(CompletionObjective objective)
    {
        List<LinearExpr> terms = [];
        for (var job = 0; job < shop.JobCount; job++)
        {
            var lateness = ends[shop.Operations.Last(job)] - objective.References[job];
            var tardiness = objective.References[job] == 0 ? lateness : Greatest([lateness, LinearExpr.Constant(0)]);
            terms.Add(objective.Weights[job] * tardiness);
        }

        model.Minimize(objective.IsMaximum ? Greatest(terms) : LinearExpr.Sum(terms));
    }

    private IntVar Greatest(List<LinearExpr> times)
    {
        var greatest = model.NewIntVar(0, shop.Horizon, "");
        model.AddMaxEquality(greatest, times);
        return greatest;
    }
}
