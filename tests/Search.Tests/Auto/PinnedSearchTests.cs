using System.Globalization;
using OrleansSched.Search;
using OrleansSched.Search.Runs;

namespace OrleansSched.Tests;

public sealed class PinnedSearchTests
{
    [Fact]
    public void The_islands_alone_find_the_best_of_tiny_shops_with_shifts_pauses_and_pins()
    {
        var misses = TinyProblems.RealTime(150, mostJobs: 5, mostSchedules: 500, adjust: Alone)
            .Where(each => !Cases.Points(each.Problem, EverySchedule.Front(each.Problem))
                .SequenceEqual(Cases.Points(each.Problem, PortfolioRun.Of(each.Problem, 3_000))))
            .Select(each => each.Seed).ToList();
        Assert.True(misses.Count <= 3, $"missed: {string.Join(' ', misses)}");
    }

    [Fact]
    public void Larger_shops_with_pins_and_frozen_work_get_a_schedule()
    {
        var problems = Enumerable.Range(0, 60).Select(seed => (seed, Problem: RandomRealTime.Problem(seed, 30)))
            .Where(each => each.Problem.LineShop.HasPinnedStarts).ToList();
        Assert.True(problems.Count > 15);
        Assert.Empty(problems.Where(each => PortfolioRun.Of(each.Problem, 15_000).Count == 0).Select(each => each.seed));
    }

    [Fact]
    public void With_half_of_sixty_jobs_frozen_the_rest_are_planned_as_well_as_alone()
    {
        var frozenSum = 0m;
        var aloneSum = 0m;
        for (var seed = 0; seed < 4; seed++)
        {
            var problem = new Problem(Presses(new Random(seed)));
            var plan = new ResultTranslation(problem).ToResult("test", PortfolioRun.Of(problem, 2_000));
            var before = plan.Schedule.Select(operation => operation.SetupStart).Order().ElementAt(30);
            var frozen = new Problem(Replanning.Freeze(problem.Instance, plan, before));

            // The same question without pins: each machine is closed until its frozen work is done, and set up as that left it.
            var past = plan.Schedule.Where(each => each.SetupStart < before).ToList();
            var jobs = frozen.Instance.Jobs;
            Machine Later(Machine machine)
            {
                var last = past.Last(each => each.Machine == machine.Id);
                var row = int.Parse(jobs.Single(job => job.Id == last.Job).Family!, CultureInfo.InvariantCulture);
                return machine with
                {
                    Unavailable = [new(0, Math.Max(before, last.End))],
                    InitialSetup = [.. Enumerable.Range(0, machine.Setup!.Size).Select(to => machine.Setup[row, to])],
                };
            }

            var alone = new Problem(problem.Instance with
            {
                Machines = [.. problem.Instance.Machines.Select(Later)],
                Jobs = [.. jobs.Where(job => job.Pin is null)],
            });
            frozenSum += PortfolioRun.Of(frozen, 150_000)[0].Values[0]
                - past.Sum(each => Math.Max(0, each.End - jobs.Single(job => job.Id == each.Job).Due!.Value));
            aloneSum += PortfolioRun.Of(alone, 150_000)[0].Values[0];
        }

        Assert.InRange(frozenSum / aloneSum, 0.97m, 1.03m);
    }

    [Theory]
    [InlineData("flow")]
    [InlineData("tardiness")]
    [InlineData("parallel")]
    [InlineData("earliness")]
    public void No_specialist_takes_a_shop_with_frozen_time_for_its_own(string kind)
    {
        var instance = (kind switch
        {
            "flow" => Shapes.FlowMakespan(1, 8),
            "tardiness" => Shapes.Tardiness(1, 8),
            "parallel" => Shapes.ParallelMakespan(1, 8),
            _ => new(Generators.Earliness(8)),
        }).Instance;

        // Every schedule that an island offers is recomputed.
        Machine[] frozen = [.. instance.Machines.Select(machine => machine with { FrozenUntil = 9 })];
        Assert.NotEmpty(PortfolioRun.Of(new(instance with { Machines = frozen }), 5_000));
    }

    [Theory]
    [InlineData("tardiness")]
    [InlineData("speed")]
    [InlineData("earliness")]
    public void Specialists_and_proofs_handle_overdue_orders_and_pinned_speeds(string kind)
    {
        for (var seed = 1; seed <= 6; seed++)
        {
            var instance = kind == "tardiness" ? Shapes.Tardiness(seed, 4).Instance
                : kind == "speed" ? Generators.Speed(3, seed: seed)
                : Generators.Earliness(5, seed: seed);
            Job First(Job job) => job with { Due = -1000, Pin = new() { Speed = instance.Machines[0].Speeds?[0] } };
            var problem = new Problem(instance with
            {
                Clock = new(new(2027, 3, 1), TimeUnit.Minutes),
                Jobs = [First(instance.Jobs[0]), .. instance.Jobs.Skip(1)],
            });
            var expected = Cases.Points(problem, EverySchedule.Front(problem));
            Assert.Equal(expected, Cases.Points(problem, PortfolioRun.Of(problem, 20_000)));
            Assert.Equal(expected, Cases.Points(problem, SerialRun.Of("exact", problem, 1_000_000, islands: 1).Front));
        }
    }

    [Fact]
    public void A_method_that_cannot_keep_pins_or_pauses_says_so()
    {
        var instance = Generators.Earliness(4);
        var pinned = instance with { Jobs = [instance.Jobs[0] with { Pin = new(Start: 50) }, .. instance.Jobs.Skip(1)] };
        var pausing = instance with
        {
            Machines = [instance.Machines[0] with { Breaks = new(5, 1) }],
            Jobs = [.. instance.Jobs.Select(job => job with { CanPause = true })],
        };
        Assert.Contains("cannot handle pinned", Refusal("edd", pinned));
        Assert.Contains("canPause", Refusal("epsilon", pausing));
        Assert.All(["auto", "exact", "enumerate"], name => Assert.Null(Refusal(name, pinned) ?? Refusal(name, pausing)));

        static string? Refusal(string name, Instance instance) => Methods.Named(name)
            .WhyRefuses(new RunSettings(new Problem(instance), 1, new ParameterValues(Methods.Named(name).Parameters, null)));
    }

    private static Instance Presses(Random random) => new()
    {
        Shop = ShopKind.Parallel,
        Objectives = [Objective.TotalTardiness],
        Clock = new(new(2027, 3, 22, 6, 0, 0), TimeUnit.Minutes, "Europe/Berlin"),
        Families = ["0", "1", "2", "3", "4"],
        Machines =
        [
            .. Enumerable.Range(0, 4).Select(m => new Machine
            {
                Id = $"M{m}",
                Setup = SetupTable.Create(5, (from, to) => from == to ? 0 : random.Next(20, 120)),
                Shifts = [.. Enumerable.Range(1, 5).Select(day => new Shift((DayOfWeek)day, new(6, 0), new(22, 0)))],
            }),
        ],
        Jobs =
        [
            .. Enumerable.Range(0, 60).Select(j => new Job
            {
                Id = $"J{j}",
                Family = $"{j % 5}",
                Processing = new(each: [.. Enumerable.Range(0, 4).Select(_ => (decimal?)random.Next(100, 500))]),
                Due = random.Next(500, 4000),
                CanPause = j % 3 == 0,
            }),
        ],
    };

    private static Instance Alone(Instance instance, int seed) =>
        instance with { Objectives = [Enum.GetValues<Objective>()[seed % Enum.GetValues<Objective>().Length]], Weights = null };
}
