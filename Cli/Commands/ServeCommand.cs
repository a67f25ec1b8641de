using OrleansSched.Silo;

namespace OrleansSched.Cli;

internal sealed class ServeCommand : CommandWithExamples
{
    public ServeCommand()
        : base(
            "serve",
            ServeArguments.Description,
            "osched serve",
            "osched serve --urls http://127.0.0.1:5481 --database \"Host=localhost;Database=osched;Username=osched\"",
            "OSCHED_TOKEN=… osched serve --urls http://0.0.0.0:5480")
    {
        var arguments = new ServeArguments(this);
        SetAction(async (parsed, _) =>
        {
            using var interruption = new Interruption();
            await arguments.Serve(parsed, interruption.Token);
        });
    }
}
