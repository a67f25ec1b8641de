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
            Assert.Equal(Json(instance), Json(request.Instance.Unpack()));
        }
    }

    private static byte[] Json(Instance instance)
    {
        using var stream = new MemoryStream();
        InstanceJsonWriter.Write(instance, stream);
        return stream.ToArray();
    }
}
