using OrleansSched.Search.Solvers;

namespace OrleansSched.Tests;

/// <summary>Solvers against brute force. OSCHED_SWEEP=N tries N times as many instances.</summary>
public sealed class SolverAgreementTests
{
    public static MatrixTheoryData<string, string> PapersAndSolvers =>
        new(["Bektur", "Tarakçı", "Özçelik", "Saraç"], ["cp-sat", "highs", "scip"]);

    [Theory]
    [InlineData("cp-sat", 40, 4)]
    [InlineData("highs", 15, 3)]
    [InlineData("scip", 15, 3)]
    public void The_general_model_gives_the_true_front_for_any_mix_of_features(string solver, int count, int jobs) =>
        Agree(solver, "general", count, seed =>
            RandomInstances.Problem(seed, seed % 2 == 0 ? jobs : 3, mostMachines: 2 + (seed % 2)));

    [Theory]
    [InlineData("cp-sat", 10)]
    [InlineData("highs", 4)]
    public void The_general_model_keeps_shifts_pins_and_prices_by_the_clock(string solver, int count) =>
        Agree(solver, "auto", count, seed => Enumerable.Range(100 * seed, 100).Select(draw => RandomRealTime.Problem(draw, 3, 2))
            .First(problem => !problem.LineShop.HasPauses));

    [Theory]
    [MemberData(nameof(PapersAndSolvers))]
    public void A_papers_model_gives_the_true_front(string paper, string solver)
    {
        var first = PaperShapes.Problem(paper, 0);
        var title = Formulations.Of(first, ModelKind.Paper, isLinear: true, long.MaxValue).Title;
        Assert.StartsWith(paper, title, StringComparison.Ordinal);
        Agree(solver, "paper", 5, seed => PaperShapes.Problem(paper, seed, paper == "Özçelik" ? 3 : 4));
    }

    /// <summary>Left to itself, HiGHS calls a subproblem of this instance solved and misses a point of the front.</summary>
    [Fact]
    public void An_optimum_that_a_milp_solver_cuts_off_is_still_found()
    {
        var problem = RandomInstances.Problem(203, 3, mostMachines: 3);
        var run = SerialRun.Of("epsilon", problem, null, 203, parameters: new() { ["solver"] = "highs", ["warmStart"] = "off" });
        Assert.True(run.IsProved);
        Assert.Equal(Cases.Points(problem, SerialRun.Of("enumerate", problem, null).Front), Cases.Points(problem, run.Front));
    }

    [Fact]
    public void Large_times_leave_cp_sat_exact() =>
        Agree("cp-sat", "general", 8, seed => RandomInstances.Problem(seed, 3, mostMachines: 2, magnify: 1009));

    /// <summary>A shutdown's cost in whole units passes 2³¹. With its presolve, CP-SAT loses a schedule of the first.</summary>
    [Fact]
    public void Large_costs_of_shutdowns_leave_cp_sat_exact() => Agree("cp-sat", "general", 4, first: 37, draw: seed =>
        RandomInstances.Problem(seed, 4, mostMachines: 1, magnify: 1009, adjust: drawn => drawn with
        {
            Objectives = [Objective.EnergyCost, Objective.TotalTardiness],
            Weights = null,
            Tariff = new Tariff([new(0, 0.2347m), new(9000, 0.1113m), new(21000, 0.3571m)]),
            Machines =
            [
                drawn.Machines[0] with
                {
                    Speeds = null,
                    Power = new() { Processing = 900.01m, Idle = 700.07m },
                    Shutdown = new(1009, 300_000.03m * (1 + seed)),
                },
            ],
            Jobs = [.. drawn.Jobs.Select((job, j) => job with { Power = null, Release = 7001 * j })],
        }));

    [Fact]
    public void Tight_breaks_and_blocks_of_no_length_are_timed_as_the_evaluator_does() => Agree("cp-sat", "general", 12, seed =>
        RandomInstances.Problem(seed, 4, mostMachines: 2, adjust: drawn => drawn with
        {
            Objectives = [Objective.TotalEarliness, Objective.TotalFlowTime],
            Weights = null,
            Machines =
            [
                .. drawn.Machines.Select(machine => machine with
                {
                    Breaks = new(8 + (seed % 5), seed % 3),
                    Unavailable = [new(2, 2), new(5, 7), new(7, 9), new(20, 21)],
                }),
            ],
            Jobs = [.. drawn.Jobs.Select((job, j) => j % 2 == 0 ? job with { Processing = new(value: 0) } : job)],
        }));

    [Theory]
    [InlineData("cp-sat", 12)]
    [InlineData("highs", 3)]
    [InlineData("scip", 3)]
    public void With_waiting_no_choice_of_starts_beats_the_front(string solver, int count) => Agree(solver, "auto", count, seed =>
        RandomInstances.Problem(seed, 2, mostMachines: 2, adjust: drawn => drawn with
        {
            Waiting = true,
            Shop = drawn.Machines.Count > 1 ? ShopKind.Parallel : ShopKind.Single,
            Objectives =
                [new[] { Objective.EnergyCost, Objective.TotalEarliness, Objective.Energy }[seed % 3], Objective.TotalTardiness],
            Weights = null,
            Tariff = new Tariff([new(0, 3), new(4, 1), new(9, 2)], seed % 2 == 0 ? 12 : null),
            Machines =
            [
                .. drawn.Machines.Select(machine => machine with
                {
                    Speeds = null,
                    Power = machine.Power! with { Processing = new(value: 2) },
                    Breaks = machine.Breaks is null ? null : new(15, 3),
                }),
            ],
            Jobs = [.. drawn.Jobs.Select(job => job with { Power = null })],
        }));

    private static void Agree(string solver, string model, int count, Func<int, Problem> draw, int first = 0) => Assert.All(
        TinyProblems.Seeds(count).Select(seed => first + seed),
        seed =>
        {
            var problem = draw(seed);
            var parameters = new Dictionary<string, string> { ["solver"] = solver, ["model"] = model, ["warmStart"] = "off" };
            var run = SerialRun.Of("epsilon", problem, null, seed, parameters: parameters, restartEveryEpoch: seed % 2 == 0);
            var truth = problem.Instance.Waiting
                ? EverySchedule.Front(problem, latestStart: 100 * problem.LineShop.TimeScale)
                : EverySchedule.Front(problem);
            Assert.True(run.IsProved, string.Join(' ', run.Notes));
            Assert.Equal(Cases.Points(problem, truth), Cases.Points(problem, run.Front));
        });
}
