using System.Text;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

public sealed class PackedInstanceTests
{
    [Fact]
    public void An_instance_is_the_same_after_storage_and_within_one_process()
    {
        var serializer = new MessagePackStorageSerializer();
        for (var seed = 0; seed < 200; seed++)
        {
            var instance = RandomGraphShops.Problem(seed, 8).Instance;
            var packed = PackedInstance.Of(instance);
            var stored = serializer.Deserialize<PackedInstance>(serializer.Serialize(packed));
            Assert.Equal(Json(instance), Json(stored.Unpack()));
            Assert.Equal(Json(instance), Json(packed.Unpack()));
        }
    }

    [Fact]
    public void A_packed_instance_does_not_change_with_the_lists_of_its_caller()
    {
        Dictionary<string, decimal> times = new() { ["M"] = 1 };
        List<ResourceNeed> needs = [new("R")];
        List<string> after = [];
        List<Period> closed = [];
        List<RouteStep> steps = [new() { Processing = times, Needs = needs }];
        var instance = new Instance
        {
            Shop = ShopKind.Job,
            Objectives = [Objective.Makespan],
            Resources = [new() { Id = "R", Units = 3, Unavailable = closed }],
            Machines = [new() { Id = "M", Needs = needs }],
            Jobs = [new() { Id = "A", Steps = steps, After = after, Needs = needs }],
        };
        var before = Json(instance);
        var packed = PackedInstance.Of(instance);
        times["M"] = 2;
        needs.Clear();
        after.Add("B");
        closed.Add(new(1, 2));
        steps.Add(steps[0]);
        Assert.Equal(before, Json(packed.Unpack()));
    }

    private static string Json(Instance instance) => Encoding.UTF8.GetString(InstanceJsonWriter.ToBytes(instance));
}
