namespace OrleansSched.Tests;

public class GraphTimingTests
{
    private const int Seeds = 400;

    [Fact]
    public void The_evaluator_and_the_oracle_agree_on_times_values_and_what_is_valid()
    {
        var faults = new List<BrokenRule>();
        var valid = new List<TickBlock>();
        var waitsForResources = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var (problem, witness) = RandomGraphShops.WithWitness(seed, 8, adjust: WithEveryObjective);
            var check = new OracleCheck(problem, seed);
            var random = new Random(seed);
            var (timed, witnessFault) = check.Agree(witness);
            Assert.Null(witnessFault);
            var drawn = Enumerable.Range(0, 3).Select(_ => RandomGraphShops.Schedule(problem.Shop, random).Schedule);
            var perturbed = Enumerable.Range(0, 8).Select(_ => Perturbed(problem, witness, timed, random));
            foreach (var (blocks, fault) in drawn.Concat(perturbed).Select(check.Agree))
            {
                faults.AddRange(fault is { } rule ? [rule] : []);
                valid.AddRange(fault is null ? blocks : []);
                waitsForResources += fault is null && !problem.Instance.Waiting ? blocks.Count(block => block.IsDelayed) : 0;
            }
        }

        // Agreement means little unless every rule came into play.
        Assert.All(Enum.GetValues<BrokenRule>(), rule => Assert.True(faults.Count(each => each == rule) >= 10, $"{rule}"));
        Assert.InRange(waitsForResources, 100, int.MaxValue);
        Assert.InRange(valid.Count(block => block.Pauses.Any() && block.Holds.Any()), 100, int.MaxValue);
        Assert.InRange(valid.Count(block => block.Begin == block.End), 100, int.MaxValue);
    }

    [Fact]
    public void The_brute_force_lists_the_schedules_that_the_oracle_accepts()
    {
        var delayed = 0;
        for (var seed = 0; seed < Seeds / 2; seed++)
        {
            var (problem, witness) = RandomGraphShops.WithWitness(seed, 3, Ingredients.Clock | Ingredients.Speeds);
            var oracle = new TickByTick(problem.Instance, problem.TicksPerUnit);
            var lastWait = Math.Min(EveryGraphSchedule.LastWait(problem.Shop), 12);
            var listed = EveryGraphSchedule.All(problem, lastWait).Select(oracle.Run).ToList();
            Assert.All(listed, run => Assert.Null(run.Fault));
            var known = listed.Select(run => Key(run.Blocks)).ToHashSet();
            var timed = oracle.Run(witness).Blocks;
            var random = new Random(seed);
            for (var round = 0; round < 20; round++)
            {
                var (blocks, fault) = oracle.Run(Perturbed(problem, witness, timed, random));
                if (fault is null && blocks.TrueForAll(block => !block.IsDelayed || block.Begin <= lastWait))
                {
                    Assert.Contains(Key(blocks), known);
                    delayed += blocks.Count(block => block.IsDelayed);
                }
            }
        }

        Assert.InRange(delayed, 100, int.MaxValue);

        static string Key(List<TickBlock> blocks) =>
            string.Join(' ', blocks.Select(block => (block.Job.Id, block.StepIndex, block.Machine.Id, block.Start)));
    }

    [Fact]
    public void A_schedule_of_the_serial_scheme_is_accepted_with_its_times_unless_it_breaks_a_rule()
    {
        var refused = 0;
        for (var seed = 0; seed < 4 * Seeds; seed++)
        {
            var shop = RandomGraphShops.Problem(seed, 14, mostMachines: 4, adjust: seed % 4 == 0 ? WithEmptyClosures : null).Shop;
            var (schedule, slots, isValid) = RandomGraphShops.Schedule(shop, new Random(seed));
            if (!isValid)
            {
                Assert.Throws<ScheduleException>(() => Timeline.Of(shop, schedule));
                refused++;
                continue;
            }

            Assert.All(
                Timeline.Of(shop, schedule).Operations.ToArray(),
                each => Assert.Equal(slots[shop.OperationOf(each)], new Slot(each.Begin, each.Start, each.End, each.IsPaused)));
        }

        Assert.InRange(refused, Seeds / 2, 3 * Seeds);
    }

    [Fact]
    public void No_schedule_of_the_serial_scheme_passes_the_horizon_or_a_ceiling()
    {
        for (var seed = 0; seed < 4 * Seeds; seed++)
        {
            var problem = RandomGraphShops.Problem(seed, 2 + (seed % 9), Ingredients.Waiting, adjust: WithEveryObjective);
            var random = new Random(seed);
            foreach (var drawn in Enumerable.Range(0, 5).Select(_ => RandomGraphShops.Schedule(problem.Shop, random)))
            {
                Assert.True(drawn.Slots.Max(slot => slot.End) <= problem.Shop.Horizon, $"seed {seed}");
                var values = drawn.IsValid ? problem.Evaluate(drawn.Schedule).Values : [];
                Assert.All(values, (value, k) => Assert.InRange(value, 0, problem.Functions[k].Ceiling));
            }
        }
    }

    [Fact]
    public void A_shop_that_is_rewritten_as_routes_times_every_schedule_alike()
    {
        var accepted = 0;
        for (var seed = 0; seed < 2 * Seeds; seed++)
        {
            var problem = (seed % 3) switch
            {
                0 => RandomInstances.Problem(seed, 6),
                1 => RandomRealTime.Problem(seed, 6),
                _ => RandomGraphShops.Problem(seed, 8, shop: (ShopKind)(seed / 3 % 3)),
            };
            var routed = new Problem(AsRoutes(problem.Instance));
            var schedule = RandomGraphShops.Schedule(problem.Shop, new Random(seed)).Schedule;
            int[][] sequences =
                [.. problem.Shop.Machines.Select((_, m) => schedule.Sequences[problem.Shop.IsPermutation ? 0 : m])];
            var twin = schedule with
            {
                Sequences = sequences,
                Steps = [.. sequences.Select((jobs, m) => Array.ConvertAll(jobs, _ => problem.Shop.IsPermutation ? m : 0))],
            };
            Assert.Equal(problem.TicksPerUnit, routed.TicksPerUnit);
            if (Record.Exception(() => problem.Evaluate(schedule)) is ScheduleException)
            {
                Assert.Throws<ScheduleException>(() => routed.Evaluate(twin));
                continue;
            }

            Assert.Equal(Times(problem, schedule), Times(routed, twin));
            Assert.Equal(Cases.Points(problem, [problem.Evaluate(schedule)]), Cases.Points(routed, [routed.Evaluate(twin)]));
            accepted++;
        }

        Assert.InRange(accepted, Seeds, 2 * Seeds);

        static IEnumerable<ScheduledOperation> Times(Problem problem, Schedule schedule) =>
            Timeline.Of(problem.Shop, schedule).Operations.ToArray().Select(each => each with { Candidate = 0 });
    }

    private static Instance WithEveryObjective(Instance instance) =>
        instance with { Objectives = Enum.GetValues<Objective>(), Weights = null };

    /// <summary>No block that cannot pause may lie across a closed period of no length. The oracle does not know those.</summary>
    private static Instance WithEmptyClosures(Instance instance) => instance with
    {
        Resources =
            [.. instance.Resources.Select(each => each with { Unavailable = [.. each.Unavailable, new(4, 4), new(9, 9)] })],
        Machines = [.. instance.Machines.Select(each => each with
        {
            Unavailable = [.. each.Unavailable, new(6, 6)],
            Breaks = each.Breaks is { } breaks ? breaks with { Length = 0 } : null,
        })],
    };

    /// <summary>Without families, each job is a family of its own.</summary>
    private static Instance AsRoutes(Instance instance)
    {
        return instance with
        {
            Shop = ShopKind.Job,
            Families = instance.Families ?? [.. instance.Jobs.Select(job => job.Id)],
            Jobs = [.. instance.Jobs.Select(job => job with
            {
                Family = job.Family ?? job.Id,
                Processing = new(value: null),
                Pin = null,
                Steps = instance.Shop == ShopKind.Flow ? [.. instance.Machines.Select((_, m) => Stage(job, m))] : [Whole(job)],
            })],
        };

        RouteStep Whole(Job job) => new()
        {
            Processing = instance.Machines.Index().Where(machine => job.Processing[machine.Index] is not null)
                .ToDictionary(machine => machine.Item.Id, machine => job.Processing[machine.Index]!.Value),
            Pin = job.Pin,
        };

        RouteStep Stage(Job job, int m) => new()
        {
            Processing = new Dictionary<string, decimal> { [instance.Machines[m].Id] = job.Processing[m]!.Value },
            Pin = new(instance.Machines[m].Id, job.Pin?.StartAt(m)) { Speed = job.Pin?.SpeedAt(m), Setup = job.Pin?.SetupAt(m) },
        };
    }

    /// <summary>A neighbour of a valid schedule, which may well be invalid.</summary>
    private static Schedule Perturbed(Problem problem, Schedule schedule, List<TickBlock> timed, Random random)
    {
        var chosen = timed[random.Next(timed.Count)];
        var other = timed[random.Next(timed.Count)];
        var shift = random.Next(4) switch
        {
            0 => other.End - chosen.Begin,
            1 => other.Start - chosen.Begin,
            _ => random.Next(-2, 5),
        };
        return random.Next(6) switch
        {
            0 => schedule with { Starts = null },
            1 => Moved(schedule, random),
            2 or 3 => Shifted(block => block == chosen),
            _ => Shifted(block => block.Start >= chosen.Start),
        };

        Schedule Shifted(Predicate<TickBlock> moves) => schedule with
        {
            Starts =
            [
                .. problem.Instance.Machines.Select(machine => timed.Where(block => block.Machine.Id == machine.Id)
                    .Select(block => block.Start + (moves(block) ? shift : 0)).ToArray()),
            ],
        };
    }

    /// <summary>One operation goes to any place, whatever its route says.</summary>
    private static Schedule Moved(Schedule schedule, Random random)
    {
        var rows = schedule.Sequences
            .Select((jobs, m) => jobs.Select((job, k) => (Job: job, Step: schedule.Steps?[m][k] ?? 0)).ToList()).ToList();
        var from = random.GetItems([.. rows.Where(row => row.Count > 0)], 1)[0];
        var to = random.Next(3) == 0 ? rows[random.Next(rows.Count)] : from;
        var operation = from[random.Next(from.Count)];
        from.Remove(operation);
        to.Insert(random.Next(to.Count + 1), operation);
        return new([.. rows.Select(row => row.Select(each => each.Job).ToArray())])
        {
            Steps = schedule.Steps is null ? null : [.. rows.Select(row => row.Select(each => each.Step).ToArray())],
        };
    }
}
