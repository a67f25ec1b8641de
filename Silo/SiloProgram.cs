using System.CommandLine;
using System.Globalization;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary><c>dotnet run --project Silo</c>, which is <c>osched serve</c>.</summary>
internal static class SiloProgram
{
    private static async Task<int> Main(string[] args)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        var root = new RootCommand(ServeArguments.Description);
        var arguments = new ServeArguments(root);
        using var interruption = new Interruption();
        root.SetAction((given, _) => arguments.Serve(given, interruption.Token));
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            var code =
                await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            return parsed.Errors.Count > 0 ? 2 : code;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            await Console.Error.WriteLineAsync($"osched: {error.Message}");
            return error is InputException ? 2 : 1;
        }
    }
}
