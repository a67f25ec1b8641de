using System.Runtime.CompilerServices;

namespace OrleansSched.Tests;

internal static class ChildProcesses
{
    /// <summary>The tests start some sixty processes, and this takes a sixth off what each spends on compiling itself.</summary>
    [ModuleInitializer]
    public static void StartSooner() => Environment.SetEnvironmentVariable("DOTNET_EnableWriteXorExecute", "0");
}
