using OrleansSched.Search.Core;
using OrleansSched.Search.Papers;

namespace OrleansSched.Tests;

public class RuleTests
{
    [Fact]
    public void Moore_leaves_as_few_tardy_as_the_best_of_all_subsets()
    {
        for (var seed = 1; seed <= 30; seed++)
        {
            var instance = Generators.Earliness(9, 0.6, 0.8, seed);
            Job[] jobs = [.. instance.Jobs.OrderBy(job => job.Due)];
            var mostOnTime = Enumerable.Range(0, 1 << 9)
                .Select(set => jobs.Where((_, j) => ((set >> j) & 1) == 1).ToArray())
                .Where(set => set.Index().All(last => set.Take(last.Index + 1).Sum(job => job.Processing[0]) <= last.Item.Due))
                .Max(set => set.Length);
            Assert.Equal(9 - mostOnTime, SerialRun.Of("moore", new Problem(instance), null).Front[0].Values[0]);
        }
    }

    [Fact]
    public void The_rules_order_Tarakci_five_jobs_as_worked_out_by_hand()
    {
        // Due 32 30 33 22 31, processing 8 10 8 3 10. The shortest setups lead from the start to 2, 3, 4, 1 and 5.
        var shop = Cases.Problem("tarakci-5").LineShop;
        var rng = new Rng(1);
        Assert.Equal([3, 1, 4, 0, 2], DispatchRules.EarliestDueDate(shop, rng));
        Assert.Equal([2, 0, 4, 1, 3], DispatchRules.LatestDueDate(shop, rng));
        Assert.Equal([3, 0, 1, 2, 4], DispatchRules.LeastWorkAndDueDate(shop, rng));
        Assert.Equal([2, 4, 0, 1, 3], DispatchRules.MostWorkAndDueDate(shop, rng));
        Assert.Equal([1, 2, 3, 0, 4], DispatchRules.ShortestSetup(shop, rng));
    }

    [Fact]
    public void Atcs_always_takes_the_job_with_the_greatest_index_of_Sarac_14()
    {
        var instance = Generators.Flow(12, 3);
        double Work(int job) => (double)instance.Jobs[job].Processing.Values.Sum()!;
        double Setup(int from, int to) =>
            (double)instance.Machines.Sum(m => from == to || from < 0 ? m.InitialSetup![to] : m.Setup![from, to]);
        var left = Enumerable.Range(0, 12).ToList();
        var due = instance.Jobs.Select(job => (double)job.Due!).ToArray();
        var p = left.Average(Work);
        var s = left.Average(from => left.Average(to => Setup(from, to)));
        var tau = 1 - (due.Average() / (12 * (p + s)));
        var range = (due.Max() - due.Min()) / (12 * (p + s));
        var k1 = range <= 0.5 ? 4.5 + range : 6 - (2 * range);
        var k2 = tau / (2 * Math.Sqrt(s / p));
        var previous = -1;
        var time = 0.0;
        foreach (var job in ApparentTardinessCost.Order(new Problem(instance).LineShop, new Rng(1)))
        {
            Assert.Equal(left.MaxBy(Index), job);
            time += Setup(previous, job) + Work(job);
            previous = job;
            left.Remove(job);
        }

        double Index(int j) =>
            Math.Exp(-Math.Max(due[j] - Work(j) - time, 0) / (k1 * p)) * Math.Exp(-Setup(previous, j) / (k2 * s)) / Work(j);
    }

    [Fact]
    public void Bekturs_crossover_takes_speeds_by_position_and_jobs_by_order()
    {
        // By position the parents' speeds are 0 1 2 3 0 and 3 3 1 2 2, so the child's are 3 3 1 | 3 0.
        var child = TwoRowVariation.Child(new([0, 1, 2, 3, 4], [0, 1, 2, 3, 0]), new([4, 3, 2, 1, 0], [2, 2, 1, 3, 3]), 3, 2);
        Assert.Equal([0, 1, 4, 3, 2], child.Genes);
        Assert.Equal([3, 3, 1, 3, 0], child.Genes.Select(job => child.Levels[job]));
    }

    [Fact]
    public void Method_2_keeps_the_tardy_count_and_leaves_no_job_that_could_run_slower()
    {
        var problem = new Problem(Generators.Speed(15, 0.3, 0.8));
        var rng = new Rng(1);
        for (var round = 0; round < 50; round++)
        {
            int[] order = rng.Permutation(15), levels = [.. Enumerable.Repeat(3, 15)];
            long Tardy(Func<int, int> level) => problem.Evaluate(new Schedule([order], [[.. order.Select(level)]])).Values[0];
            var atTopSpeed = Tardy(_ => 3);
            new SlowDown(problem, order, levels, 0).Apply(levels, rng);
            Assert.Equal(atTopSpeed, Tardy(job => levels[job]));
            Assert.All(
                order.Where(job => levels[job] > 0),
                slowed => Assert.True(Tardy(job => levels[job] - (job == slowed ? 1 : 0)) > atTopSpeed));
        }
    }
}
