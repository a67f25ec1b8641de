using Orleans.Storage;

namespace OrleansSched.Grains;

/// <summary>
/// State in the grain storage that is read on demand. A grain's ordinary state is read whenever it wakes, and a list of runs
/// should not load every instance and result. Each document has one grain that writes it.
/// </summary>
internal sealed class Documents(IGrainStorage storage)
{
    public async Task<T?> Read<T>(string kind, string key)
        where T : class => (await Load<T>(kind, key)).State?.Open();

    public async Task Update<T>(string kind, string key, Func<T?, T> change)
        where T : class
    {
        var document = await Load<T>(kind, key);
        document.State = new() { Value = change(document.State?.Open()) };
        await Task.Run(() => storage.WriteStateAsync(kind, Id(key), document));
    }

    public async Task Delete<T>(string kind, string key)
        where T : class
    {
        if (await Load<T>(kind, key) is { RecordExists: true } document)
        {
            await storage.ClearStateAsync(kind, Id(key), document);
        }
    }

    private static GrainId Id(string key) => GrainId.Create("document", key);

    /// <summary>Off the grain's scheduler, as is a write: a large document takes a while to pack.</summary>
    private async Task<GrainState<Stored<T>>> Load<T>(string kind, string key)
        where T : class
    {
        var document = new GrainState<Stored<T>>(new());
        await Task.Run(() => storage.ReadStateAsync(kind, Id(key), document));
        return document;
    }
}
