using System.Text.Json.Nodes;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

public class PackingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    [InlineData(1_000_000_000)]
    public void An_instance_comes_back_whole_from_storage(long magnify)
    {
        var storage = new MessagePackStorageSerializer();
        for (var seed = 0; seed < 30; seed++)
        {
            var instance = RandomInstances.Problem(seed, 9, magnify: magnify).Instance;
            var stored = storage.Serialize(RunRequest.Of(instance, new SolveOptions { Seed = seed }));
            var request = storage.Deserialize<RunRequest>(stored);
            Assert.Equal(seed, request.Options.Seed);
            Assert.Equal(InstanceJsonWriter.ToBytes(instance), InstanceJsonWriter.ToBytes(request.Instance.Unpack()));
        }
    }

    [Fact]
    public void Forbidden_changeovers_come_back_and_leave_a_null_in_the_json_for_an_older_silo_to_refuse()
    {
        var storage = new MessagePackStorageSerializer();
        var shop = Generators.Power(3);
        var table = SetupTable.CreateWithForbidden(3, (from, to) => (from, to) == (1, 2) ? null : from + to);
        shop = shop with { Machines = [shop.Machines[0] with { Setup = table }] };
        var packed = storage.Deserialize<PackedInstance>(storage.Serialize(PackedInstance.Of(shop)));
        Assert.Equal(InstanceJsonWriter.ToBytes(shop), InstanceJsonWriter.ToBytes(packed.Unpack()));
        Assert.Equal("[[null]]", JsonNode.Parse(packed.Json)!["machines"]![0]!["setup"]!.ToJsonString());
    }

    [Fact]
    public void State_beyond_the_usual_limit_of_MessagePack_comes_back()
    {
        var (storage, large) = (new MessagePackStorageSerializer(), new byte[65 << 20]);
        large[^1] = 7;
        Assert.True(large.AsSpan().SequenceEqual(storage.Deserialize<byte[]>(storage.Serialize(large))));
    }
}
