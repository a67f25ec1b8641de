namespace OrleansSched.Silo;

/// <summary>Files that are built into the assembly, by their paths below a folder.</summary>
internal sealed class Assets
{
    private readonly Dictionary<string, string> resources;

    private Assets(string folder) => resources = typeof(Assets).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(folder, StringComparison.Ordinal))
        .ToDictionary(name => name[folder.Length..].Replace('\\', '/'));

    public static Assets Page { get; } = new("page/");

    public static Assets Examples { get; } = new("examples/");

    public IEnumerable<string> Paths => resources.Keys.Order(StringComparer.Ordinal);

    public Stream? Open(string path) =>
        resources.TryGetValue(path, out var name) ? typeof(Assets).Assembly.GetManifestResourceStream(name) : null;

    public string Text(string path)
    {
        using var reader = new StreamReader(Open(path) ?? throw new FileNotFoundException($"{path} is not built in."));
        return reader.ReadToEnd();
    }
}
