using System.Globalization;
using OrleansSched.Benchmarks;

// Prints the figures of docs/cluster.md. It needs Linux, two cores and PostgreSQL's programs.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Func<Rig, Task>> parts = new()
{
    ["scaling"] = Throughput.Evaluate,
    ["load"] = Load.Evaluate,
    ["recovery"] = Recovery.Evaluate,
};
if (!args.All(parts.ContainsKey))
{
    await Console.Error.WriteLineAsync($"Name any of: {string.Join(", ", parts.Keys)}.");
    return 2;
}

await using var postgres = new PostgresServer();
foreach (var name in args.Length > 0 ? args : [.. parts.Keys])
{
    using var rig = new Rig(postgres, await postgres.NewDatabase());
    await parts[name](rig);
}

return 0;
