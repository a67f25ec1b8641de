namespace OrleansSched.Tests;

/// <summary>Random graph shops of all four kinds, each with a schedule that is known to be valid.</summary>
public sealed class GraphReplanningTests
{
    private const int Shops = 200, MostOperations = 14;

    /// <summary>Without these, a change of the jobs leaves a feasible shop.</summary>
    private const Ingredients HardRules = Ingredients.Deadlines | Ingredients.ForbiddenChangeovers | Ingredients.Pins;

    /// <summary>Without these, every order of the jobs is feasible.</summary>
    private const Ingredients OrderRules = HardRules | Ingredients.FrozenTime | Ingredients.Calendars;

    [Fact]
    public void An_unchanged_instance_gives_the_same_schedule() => ForEachPlan(Ingredients.None, (instance, plan, _) =>
    {
        var again = Adapted(instance, plan)!;
        Assert.Equal(Times(plan.Schedule), Times(again.Schedule));
        Assert.Equal(Times(plan.Schedule), Times(Replanning.Choose(instance, plan, 0).Schedule));
    });

    [Fact]
    public void A_plan_that_is_frozen_twice_keeps_its_times() => ForEachPlan(Ingredients.None, (instance, plan, random) =>
    {
        var second = Adapted(Replanning.Freeze(instance, plan, SomeTime(plan, random)), plan)!;
        var third = Adapted(Replanning.Freeze(instance, second, SomeTime(plan, random)), second)!;
        Assert.Equal(Times(plan.Schedule), Times(third.Schedule));
        Assert.Empty(ResultCheck.Faults(instance, second));
        Assert.Empty(ResultCheck.Faults(instance, third));
    });

    [Fact]
    public void A_rush_order_is_planned_after_all_that_has_begun() => ForEachPlan(HardRules, (instance, plan, random) =>
    {
        var before = SomeTime(plan, random);
        var today = WithJobs(instance, [.. Enumerable.Range(0, instance.Jobs.Count), random.Next(instance.Jobs.Count)]);
        var second = Adapted(Replanning.Freeze(today, plan, before), plan);
        Assert.NotNull(second);
        Assert.Equal(Times(Begun(plan, before)), Times(Begun(second, before)));
        Assert.Empty(ResultCheck.Faults(today, second));
    });

    [Fact]
    public void Finished_jobs_may_leave_and_the_frozen_rest_keeps_its_times()
    {
        var removals = 0;
        ForEachPlan(HardRules | Ingredients.FrozenTime, (instance, plan, random) =>
        {
            var before = SomeTime(plan, random);
            var needed = plan.Schedule.Where(each => each.End >= before)
                .Concat(Begun(plan, before).GroupBy(each => each.Machine).Select(Enumerable.Last))
                .Select(each => each.Job).ToHashSet();
            var kept = instance.Jobs.Index().Where(job => needed.Contains(job.Item.Id));
            var today = WithJobs(instance, [.. kept.Select(job => job.Index)]);
            var second = Adapted(Replanning.Freeze(today, plan, before), plan);
            Assert.NotNull(second);
            Assert.Equal(Times(Begun(plan, before).Where(each => needed.Contains(each.Job))), Times(Begun(second, before)));
            Assert.Empty(ResultCheck.Faults(today, second));
            removals += instance.Jobs.Count - today.Jobs.Count;
        });
        Assert.True(removals > Shops / 4, $"{removals} jobs removed");
    }

    [Fact]
    public void With_hard_rules_a_schedule_is_nearly_always_found_when_jobs_come_and_go()
    {
        var failures = 0;
        ForEachPlan(Ingredients.None, (instance, plan, random) =>
        {
            var gone = instance.Jobs[random.Next(instance.Jobs.Count)].Id;
            var all = Enumerable.Range(0, instance.Jobs.Count);
            var today = WithJobs(instance, [.. all, random.Next(instance.Jobs.Count)]);
            today = today with { Jobs = [.. today.Jobs.Select(job => job with { After = [.. job.After.Except([gone])] })] };
            today = WithJobs(today, [.. all.Where(j => instance.Jobs[j].Id != gone), instance.Jobs.Count]);
            var second = Adapted(today, plan);
            failures += second is null ? 1 : 0;
            Assert.Empty(second is null ? [] : ResultCheck.Faults(today, second));
        });
        Assert.InRange(failures, 0, Shops / 20);
    }

    [Fact]
    public void Any_list_is_laid_out_and_a_single_machine_follows_it() => ForEachPlan(OrderRules, (instance, _, random) =>
    {
        PlannedJob[] list = [.. instance.Jobs.Select(job => new PlannedJob(job.Id))];
        random.Shuffle(list);
        var problem = new Problem(instance);
        var plan = Samples.Saved(problem, OrderLayout.Of(problem.Shop, list));
        Assert.Empty(ResultCheck.Faults(instance, plan));
        if (instance.Shop is ShopKind.Single or ShopKind.Flow && instance.Jobs.All(job => job.After.Count == 0))
        {
            Assert.Equal(list.Select(entry => entry.Job), plan.Front[0].Sequences[0]);
        }
    });

    private static void ForEachPlan(Ingredients without, Action<Instance, Result, Random> check) =>
        Assert.All(Enumerable.Range(0, Shops), seed =>
        {
            var (problem, witness) = RandomGraphShops.WithWitness(
                seed, MostOperations, without, adjust: shop => shop with { Objectives = [Objective.Makespan], Weights = null });
            check(problem.Instance, Samples.Saved(problem, witness), new Random(seed));
        });

    private static decimal SomeTime(Result plan, Random random) => random.Next(0, 1 + (int)plan.Schedule.Max(each => each.End));

    private static IEnumerable<Operation> Begun(Result plan, decimal before) =>
        plan.Schedule.Where(each => each.SetupStart < before);

    private static Result? Adapted(Instance today, Result plan)
    {
        var problem = new Problem(today);
        var found = Replanning.Adapt(problem, Replanning.Align(today, plan)[0]);
        return found is null ? null : Samples.Saved(problem, found.Schedule);
    }

    private static List<string> Times(IEnumerable<Operation> operations) =>
        [.. operations.Select(o => $"{o.Job}/{o.Step} {o.Machine} {o.SetupStart:F6} {o.Start:F6} {o.End:F6}")];

    /// <summary>
    /// Some of the jobs, with their rows of the setup tables. One that stands again is a new job, without hard limits.
    /// </summary>
    private static Instance WithJobs(Instance shop, int[] jobs) => shop with
    {
        Jobs =
        [
            .. jobs.Select((j, k) => Array.IndexOf(jobs, j) == k ? shop.Jobs[j] : shop.Jobs[j] with
            {
                Id = "New",
                Deadline = null,
                Pin = null,
                Steps = shop.Jobs[j].Steps?.Select(step => step with { Pin = null }).ToArray(),
            }),
        ],
        Machines =
        [
            .. shop.Machines.Select(machine => shop.Families is not null ? machine : machine with
            {
                Setup = machine.Setup is not { } table ? null : SetupTable.CreateWithForbidden(
                    jobs.Length, (from, to) => table.IsForbidden(jobs[from], jobs[to]) ? null : table[jobs[from], jobs[to]]),
                InitialSetup = machine.InitialSetup is { } initial ? [.. jobs.Select(j => initial[j])] : null,
            }),
        ],
    };
}
