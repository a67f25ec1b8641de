using System.CommandLine;
using OrleansSched.Client;
using OrleansSched.Silo;

namespace OrleansSched.Cli;

/// <summary>The option that says where runs go.</summary>
internal sealed class ServerArgument
{
    private readonly Option<string> server = new("--server") { HelpName = "URL" };

    /// <param name="command">The command that takes it.</param>
    /// <param name="isOptional">Whether the command can do without a server.</param>
    public ServerArgument(Command command, bool isOptional = true)
    {
        server.Description = isOptional
            ? $"Runs on a node that osched serve has started. {ServerOptions.TokenVariable} holds its token."
            : $"The node; {ServerOptions.TokenVariable} holds its token. Default: {ServerOptions.DefaultUrl}.";
        command.Add(server);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(server) is not null;

    /// <summary>The node named, or a new one in this process, which starts in the background and ends with the process.</summary>
    public Task<IScheduler> Connect(ParseResult parsed) => IsGiven(parsed)
        ? Task.FromResult<IScheduler>(Remote(parsed))
        : Task.Run<IScheduler>(async () => new OrleansScheduler((await LocalNode.StartAsync()).Grains));

    /// <summary>The node named, or the one at the default address.</summary>
    public HttpScheduler Remote(ParseResult parsed)
    {
        var url = parsed.GetValue(server) ?? ServerOptions.DefaultUrl;
        return Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? new HttpScheduler(address, ServeArguments.Variable(ServerOptions.TokenVariable))
            : throw InputException.At(server.Name, $"\"{url}\" is not an address. Write it like {ServerOptions.DefaultUrl}.");
    }
}
