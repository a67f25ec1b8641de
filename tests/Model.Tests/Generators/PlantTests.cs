namespace OrleansSched.Tests;

public class PlantTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(12, 2)]
    [InlineData(40, 7)]
    [InlineData(500, 100)]
    public void A_plant_of_any_size_can_be_planned(int jobs, int machines)
    {
        var plant = Generators.Plant(jobs, machines);
        var problem = new Problem(plant);
        var schedule = OrderLayout.Of(problem.Shop, JobOrder.ByDueDate(plant));
        Assert.Equal((jobs, machines), (plant.Jobs.Count, plant.Machines.Count));
        Assert.Empty(ResultCheck.Faults(plant, Samples.Saved(problem, schedule)));
    }

    [Fact]
    public void A_plant_has_all_that_its_recipe_promises()
    {
        var plant = Generators.Plant(200, 24);
        var steps = plant.Jobs.SelectMany(job => job.Steps!).ToList();
        Assert.Equal(6, Assert.Single(plant.Resources).Units);
        Assert.Equal(40, plant.Jobs.Count(job => job.After.Count == 2));
        Assert.All(plant.Machines, machine => Assert.Equal((5, 6), (machine.Shifts!.Count, machine.Setup!.Size)));
        Assert.All(steps, step => Assert.Single(step.Processing.Keys.Select(id => id.Split('-')[0]).Distinct()));
        Assert.All(steps.SelectMany(step => step.Processing.Values), time => Assert.InRange(time, 20, 156));
        Assert.InRange(steps.Count(step => step.Lag > 0), 0.15 * steps.Count, 0.25 * steps.Count);
        Assert.Contains(
            plant.Jobs, job => job.Steps!.DistinctBy(step => step.Processing.Keys.First()).Count() < job.Steps!.Count);
    }

    [Fact]
    public void The_seed_decides_the_plant()
    {
        Assert.Equal(Text(seed: 3), Text(seed: 3));
        Assert.NotEqual(Text(seed: 3), Text(seed: 4));

        static string Text(long seed) => Samples.Write(Generators.Plant(20, 6, seed) with { Name = "plant" });
    }
}
