namespace OrleansSched.Tests;

public sealed class ViewTests
{
    [Fact]
    public void The_energy_split_and_the_power_curve_add_up_to_the_energy_and_the_cost_of_the_model()
    {
        var restarts = 0;
        var pauses = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var problem = RandomInstances.Problem(seed, mostJobs: 9, adjust: instance => instance with
            {
                Objectives = [Objective.Energy, Objective.EnergyCost, Objective.TotalSetupTime],
                Weights = null,
                Clock = seed % 2 == 0 ? null : new(new DateTime(2027, 1, 4), (TimeUnit)random.Next(4)),
                Jobs = [.. instance.Jobs.Select(job => job with { CanPause = seed % 3 > 0 })],
            });
            var schedule = RandomInstances.Schedule(problem.LineShop, random);
            if (problem.Shop.HasOverlongBlocks)
            {
                continue;
            }

            var values = problem.Evaluate(schedule).Values.Select((units, k) => (double)problem.ToValue(k, units)).ToArray();
            var view = ViewModels.Of(problem, schedule).Schedule(0);
            var energy = view.Energy!;
            var hours = new[] { 1 / 3600.0, 1 / 60.0, 1, 24 }[(int)(problem.Instance.Clock?.Unit ?? TimeUnit.Hours)];
            var times = energy.Power.Concat(energy.Prices).Select(step => step[0]).Order().ToList();
            double Total(Func<double, double> price) => energy.Surges.Sum(surge => surge[1] * price(surge[0]))
                + times.Zip(times.Skip(1), (from, to) => At(energy.Power, from) * price(from) * (to - from) * hours).Sum();

            // A view's times have six decimals.
            var tolerance = 1e-3 * hours;
            Assert.Equal(values[0], energy.Processing + energy.Setup + energy.Idle + energy.Restarts, 1e-8);
            Assert.Equal(values[0], Total(_ => 1), tolerance);
            Assert.Equal(values[1], Total(time => At(energy.Prices, time)), tolerance);
            Assert.Equal(values[2], view.Lanes.Sum(lane => lane.Setup), 1e-5);
            Assert.Equal(energy.Surges.Count, view.Lanes.Sum(lane => lane.Off.Count));
            restarts += energy.Surges.Count;
            pauses += Timeline.Of(problem.Shop, schedule).Operations.ToArray().Count(operation => operation.IsPaused);
        }

        Assert.True(restarts > 100 && pauses > 100, $"only {restarts} restarts and {pauses} pauses were drawn");
    }

    [Fact]
    public void A_gap_is_idle_or_a_restart_whichever_costs_less()
    {
        var idling = ViewModels.OfOrders(Shops.ThreeJobs, [0, 1, 2]).Schedule(0);
        var machine = Shops.ThreeJobs.Machines[0] with { Shutdown = new(Time: 1, Energy: 12) };
        var restarting = ViewModels.OfOrders(Shops.ThreeJobs with { Machines = [machine] }, [0, 1, 2]).Schedule(0);

        Assert.Equal((60, 30, 0), (idling.Energy!.Processing, idling.Energy.Idle, idling.Energy.Restarts));
        Assert.Equal([[0, 10], [4, 5], [10, 10], [12, 0]], idling.Energy.Power);
        Assert.Equal((60, 0, 12), (restarting.Energy!.Processing, restarting.Energy.Idle, restarting.Energy.Restarts));
        Assert.Equal([[4, 10]], restarting.Lanes[0].Off);
    }

    [Fact]
    public void With_a_clock_power_is_in_kW_and_energy_in_kWh_and_a_pause_is_idle()
    {
        var view = ViewModels.OfOrders(Shops.OverAClockChange, [0]).Schedule(0);

        Assert.Equal([[0, 30], [240, 2], [660, 30], [1020, 0]], view.Energy!.Power);
        Assert.Equal((300, 14), (view.Energy.Processing, view.Energy.Idle));
        Assert.Equal([0.3, 0.1, 0.1, 0.3], new[] { 119, 120, 659, 660 }.Select(time => At(view.Energy.Prices, time)));
        Assert.Equal([[240, 660]], view.Lanes[0].Closed);
        Assert.Equal(600, view.Lanes[0].Processing);
    }

    [Fact]
    public void In_a_graph_shop_the_energy_adds_up_and_no_unit_of_a_resource_is_drawn_twice()
    {
        var stacked = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var (problem, schedule) = RandomGraphShops.WithWitness(seed, mostOperations: 14);
            var viewModel = ViewModels.Of(problem, schedule);
            var shop = viewModel.Front().Shop;
            var view = viewModel.Schedule(0);
            if (view.Energy is { } energy)
            {
                Assert.Equal(view.Figures["energy"], energy.Processing + energy.Setup + energy.Idle + energy.Restarts, 1e-7);
            }

            var use = new ResourceUse(problem.Shop, Timeline.Of(problem.Shop, schedule).Operations);
            foreach (var (r, lane) in view.Resources.Index())
            {
                var units = lane.Holds.SelectMany(hold => Enumerable.Range(hold.Unit, hold.Units).Select(unit => (unit, hold)))
                    .ToLookup(each => each.unit, each => each.hold);
                Assert.Equal(use.Of(r).Sum(hold => hold.Units), lane.Holds.Sum(hold => hold.Units));
                Assert.All(units, unit => Assert.InRange(unit.Key, 0, shop.Resources[r].Units - 1));
                Assert.DoesNotContain(units.SelectMany(unit => unit.Zip(unit.Skip(1))), pair => pair.Second.From < pair.First.To);
                Assert.All(lane.Holds, hold => Assert.Equal(view.Lanes[hold.M].Begins[hold.K], hold.From));
                stacked += units.Count > 1 ? 1 : 0;
            }
        }

        Assert.InRange(stacked, 20, int.MaxValue);
    }

    private static double At(IReadOnlyList<double[]> steps, double time) =>
        steps.LastOrDefault(step => step[0] <= time)?[1] ?? 0;
}
