namespace OrleansSched.Search.Solvers;

/// <summary>
/// Tarakçı, Zaim and Öztaş's model for one machine that idles or switches off, made linear: total tardiness and energy.
/// Numbers in brackets are the paper's. A job has one predecessor, so its gap α and its state Y need only the job's index,
/// which removes their products with X.
/// </summary>
internal sealed class TarakciFormulation : Formulation
{
    public const ShopFeatures Supported = ShopFeatures.Setups | ShopFeatures.Releases;

    private readonly MachineCircuit circuit;
    private readonly Linear[] starts;
    private readonly Linear[] gaps;

    public TarakciFormulation(Problem problem, IntegerModel model)
        : base(problem, model)
    {
        var machine = Shop.Machines[0];

        // (8) to (10). The tour adds what the paper leaves unsaid: one successor for each job.
        circuit = new MachineCircuit(model, 0, Jobs.ToDictionary(job => job, _ => (Linear)1));
        starts = [.. Jobs.Select(job => model.Number($"S_{job + 1}", Horizon, isWhole: problem.WaitingCanHelp))];
        gaps = [.. Jobs.Select(job => model.Number($"alpha_{job + 1}", Horizon))];
        Linear[] completions = [.. Jobs.Select(job => starts[job] + machine.Duration(job, 0))];
        foreach (var job in Jobs)
        {
            // (4), (11)
            foreach (var (previous, isTaken) in circuit.Into(job))
            {
                var free = previous == ScaledMachine.NoJob ? 0 : completions[previous];
                model.Require(gaps[job].Is(starts[job] - free - machine.Setup(previous, job)), isTaken);
            }

            // (6), (7): unless it may wait, a job has a gap only if it starts at its release.
            model.Require(starts[job] >= Shop.Release(job));
            if (ForcesEarliestStarts)
            {
                model.RequireMaximum(starts[job], starts[job] - gaps[job], Shop.Release(job));
            }
        }

        // (2), (3)
        SetObjectives(completions, _ => Linear.Sum(Jobs.Select(Energy)));
    }

    public override string Title => "Tarakçı, Zaim and Öztaş's model";

    public static bool Supports(Problem problem) =>
        problem.Shop.HasOnly(Supported) && problem.Shop.IsAnticipatory
        && problem.Instance.Objectives.All(objective => objective is Objective.TotalTardiness or Objective.Energy);

    public override Schedule Read(long[] values)
    {
        var sequence = circuit.Read(values);
        return new Schedule(
            [sequence], null, Problem.WaitingCanHelp ? [[.. sequence.Select(job => starts[job].ValueIn(values))]] : null);
    }

    private Linear Energy(int job)
    {
        var machine = Shop.Machines[0];
        var power = Shop.Energy.Machines[0];

        // (5). A gap long enough to switch off in is cheaper so, and the solver needs no rule to choose that.
        Linear isOff = 0;
        if (power.ShortestShutdown <= Horizon)
        {
            isOff = Model.Flag($"Y_{job + 1}");
            Model.Require(gaps[job] >= power.ShortestShutdown, isOff);
        }

        var idle = Model.Number($"idle_{job + 1}", Horizon);
        Model.Require(idle >= gaps[job], !isOff, !circuit.IsFirst(job));
        return (power.Setup * circuit.Setup(machine, job)) + (power.Idle * idle) + (power.ShutdownEnergy * isOff)
            + checked(power.Processing(job, 0) * machine.Duration(job, 0));
    }
}
