using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Steering;

namespace OrleansSched.Tests;

/// <summary>The search over start times. OSCHED_SWEEP=N tries N times as many instances.</summary>
public sealed class WaitingTests
{
    [Fact]
    public void The_heuristics_alone_find_all_eleven_points_of_the_papers_case()
    {
        var problem = Cases.Problem("tarakci-6-waiting");
        Assert.Equal(Cases.Expected("tarakci-6-waiting"), Cases.Points(problem, Search(problem, 100_000)));
    }

    [Theory]
    [InlineData(ShopKind.Single, 22)]
    [InlineData(ShopKind.Parallel, 14)]
    [InlineData(ShopKind.Flow, 12)]
    public void No_choice_of_starts_beats_what_the_heuristics_find_and_the_time_indexed_dp_proves(
        ShopKind shop, int latestStart) =>
        Assert.All(TinyProblems.Seeds(6), seed =>
        {
            var problem = WaitingProblems.Tiny(shop, 3, seed);
            var found = Search(problem, 60_000);
            Assert.Empty(Missed(problem, found, EverySchedule.Front(problem, latestStart)));
            if (shop != ShopKind.Flow)
            {
                Assert.Equal(Cases.Points(problem, found), Cases.Points(problem, Prove(problem)));
            }
        });

    [Theory]
    [InlineData(ShopKind.Single)]
    [InlineData(ShopKind.Parallel)]
    [InlineData(ShopKind.Flow)]
    public void Auto_proves_a_tiny_front_which_the_heuristics_find_too(ShopKind shop) =>
        Assert.All(TinyProblems.Seeds(2).Select(seed => seed + 1), seed =>
        {
            var problem = WaitingProblems.Tiny(shop, 4, seed);
            var proved = SerialRun.Of("auto", problem, 100_000_000, islands: 1);
            Assert.True(proved.IsProved);
            Assert.Equal(Cases.Points(problem, proved.Front), Cases.Points(problem, Search(problem, 60_000)));
        });

    [Fact]
    public void The_time_indexed_dp_alone_proves_the_papers_case() => Assert.Equal(
        Cases.Expected("tarakci-6-waiting"),
        Cases.Points(Cases.Problem("tarakci-6-waiting"), Prove(Cases.Problem("tarakci-6-waiting"))));

    [Fact]
    public void No_heuristic_beats_the_time_indexed_dp_whatever_the_features()
    {
        var problems = TinyProblems.Seeds(60).Select(seed => WaitingProblems.Mixed(seed, 4))
            .Where(problem => TimeIndexedDp.IsLikelyToFinish(problem, 300_000, null)).ToList();
        Assert.InRange(problems.Count, 10, int.MaxValue);
        Assert.All(problems, problem => Assert.Empty(Missed(problem, Prove(problem), Search(problem, 30_000))));
    }

    [Fact]
    public void The_time_indexed_dp_stops_at_its_budget_however_many_labels_a_state_holds()
    {
        var drawn = WaitingProblems.Tiny(ShopKind.Single, 4, seed: 0).Instance;
        var problem = new Problem(drawn with
        {
            Objectives = [Objective.EnergyCost, Objective.TotalEarliness, Objective.TotalFlowTime, Objective.Energy],
            Weights = null,
            Tariff = new Tariff([new(0, 3), new(200, 1), new(450, 2)], 600),
            Jobs = [.. drawn.Jobs.Select(job => job with { Due = 30 * job.Due })],
        });
        var context = new SearchContext(problem, new Rng(1));
        var budget = Budget.OfEvaluations(500_000);
        var search = SerialRun.Finish(
            problem, () => new(context, new TimeIndexedDp(context)), budget, 1, new(problem.Goal), restart: false);
        Assert.False(search.Outcome!.ProvesFront);
        Assert.InRange(search.Evaluations, 500_000, 505_000);
    }

    [Fact]
    public void Where_no_gap_can_arise_the_exact_search_proves_the_front_with_waits_too()
    {
        var drawn = WaitingProblems.Tiny(ShopKind.Single, 3, seed: 2).Instance;
        var problem = new Problem(drawn with
        {
            Objectives = [Objective.Energy, Objective.TotalFlowTime],
            Machines = [drawn.Machines[0] with { Breaks = null }],
            Jobs = [.. drawn.Jobs.Select(job => job with { Release = 0 })],
        });
        var run = SerialRun.Of("exact", problem, 1_000_000);
        Assert.True(run.IsProved);
        Assert.Equal(Cases.Points(problem, EverySchedule.Front(problem, latestStart: 20)), Cases.Points(problem, run.Front));
    }

    [Fact]
    public void Without_the_budget_for_a_proof_nothing_is_claimed() =>
        Assert.False(SerialRun.Of("auto", Cases.Problem("tarakci-6-waiting"), 2000).IsProved);

    [Fact]
    public void After_any_move_an_incremental_schedule_has_the_values_of_the_plain_evaluator() =>
        Assert.All(TinyProblems.Seeds(50).Where(seed => !WaitingProblems.Mixed(seed, 12).Shop.HasOverlongBlocks), seed =>
        {
            var context = new SearchContext(WaitingProblems.Mixed(seed, 12), new Rng(seed));
            var inserter = new InsertionEvaluator(context);
            var moves = new WaitingMoves(context, inserter.Scalarization);
            Array.Fill(inserter.Scalarization.Weights, 1);
            moves.Schedule.Load(Search(context.Problem, 2000)[0].Schedule);
            var valid = 0;
            for (var move = 0; move < 300; move++)
            {
                var before = moves.Schedule.ToSolution();
                var isValid = move % 50 == 0 ? moves.Retime(0)
                    : move % 50 == 25 ? moves.RightShift()
                    : moves.Small(shiftShare: 0.4);
                if (isValid)
                {
                    valid++;
                    var after = moves.Schedule.ToSolution();
                    Assert.Equal(context.Problem.Evaluate(after.Schedule).Values, after.Values);
                }

                if (isValid && context.Rng.Chance(0.5))
                {
                    moves.Schedule.Keep();
                    continue;
                }

                moves.Schedule.Undo();
                Assert.Equal(before.Schedule, moves.Schedule.ToSolution().Schedule);
                Assert.Equal(before.Values, moves.Schedule.ToSolution().Values);
            }

            Assert.InRange(valid, 30, 300);
        });

    [Fact]
    public void A_right_shift_raises_no_regular_objective()
    {
        var objectives = Enum.GetValues<Objective>();
        var gains = 0;
        foreach (var seed in TinyProblems.Seeds(20 * objectives.Length))
        {
            var random = new Random(seed);
            var drawn = WaitingProblems.Tiny((ShopKind)random.Next(3), 6, seed).Instance;
            var problem = new Problem(drawn with
            {
                Objectives = [.. new[] { Objective.TotalEarliness, objectives[seed % objectives.Length] }.Distinct()],
                Weights = null,
                Jobs = [.. drawn.Jobs.Select(job => job with { Weight = random.Next(1, 9) })],
            });
            var moves = new WaitingMoves(new SearchContext(problem, new Rng(1)), new ScalarizingFunction(new Criteria(problem)));
            var before = problem.Evaluate(RandomInstances.Schedule(problem.LineShop, random));
            moves.Schedule.Load(before.Schedule);
            Assert.True(moves.RightShift());

            var after = problem.Evaluate(moves.Schedule.ToSolution().Schedule);
            Assert.True(!problem.Functions[^1].IsRegular || after.Values[^1] <= before.Values[^1], $"seed {seed}");
            gains += after.Values[0] < before.Values[0] ? 1 : 0;
        }

        Assert.InRange(gains, objectives.Length, int.MaxValue);
    }

    [Fact]
    public void A_run_restored_at_every_epoch_finds_the_same_schedules() => Assert.All(TinyProblems.Seeds(6), seed =>
    {
        var problem = WaitingProblems.Mixed(seed, 24);
        Assert.Equal(
            Search(problem, 100_000).Select(solution => solution.Schedule),
            Search(problem, 100_000, restart: true).Select(solution => solution.Schedule));
    });

    [Theory]
    [InlineData(1)]
    [InlineData(1_000_000)]
    public void Work_moves_into_the_cheap_hours_however_fine_the_ticks(int hour)
    {
        // Twelve jobs of 2 hours fill three nights of 8 hours exactly, at a tenth of the day's price.
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Single,
            Waiting = true,
            Objectives = [Objective.EnergyCost, Objective.Makespan],
            Mode = Mode.Lexicographic,
            Tariff = new Tariff([new(0, 10), new(16 * hour, 1)], 24 * hour),
            Machines = [new Machine { Id = "M", Power = new MachinePower { Processing = 1m } }],
            Jobs = [.. Enumerable.Range(0, 12).Select(j => new Job { Id = $"J{j}", Processing = new(value: 2 * hour) })],
        });
        Assert.Equal([24L * hour, 72L * hour], Assert.Single(Search(problem, 100_000)).Values);
    }

    private static string[] Missed(Problem problem, IReadOnlyList<Solution> found, IReadOnlyList<Solution> others) =>
        Cases.Points(problem, others.Where(other => !found.Any(own => problem.Goal.Covers(own.Values, other.Values))));

    /// <summary>The dynamic programme, with no known schedule to cover for it.</summary>
    private static IReadOnlyList<Solution> Prove(Problem problem)
    {
        var context = new SearchContext(problem, new Rng(1));
        var search = SerialRun.Finish(
            problem, () => new(context, new TimeIndexedDp(context)), Budget.Open, 1, new Front(problem.Goal), restart: false);
        Assert.True(search.Outcome!.ProvesFront);
        return search.Front;
    }

    /// <summary>One island of <c>auto</c>, without the proof that would otherwise cover for it.</summary>
    private static IReadOnlyList<Solution> Search(Problem problem, long evaluations, bool restart = false)
    {
        var front = new Front(problem.Goal);
        var task = WaitingIsland.Task(Portfolio.Tasks(problem, 1)[0], share: 0.3);
        ResumableSearch Start()
        {
            var context = new SearchContext(problem, new Rng(1));
            return new ResumableSearch(context, new WaitingIsland(context, task));
        }

        SerialRun.Finish(problem, Start, Budget.OfEvaluations(evaluations), evaluations / 23, front, restart);
        return front.Solutions;
    }
}
