using System.CommandLine;
using System.Globalization;
using System.Text;
using OrleansSched.Cli;
using OrleansSched.Client;

// Numbers and names read and print alike in every locale.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

RootCommand root = new("Finds the best trade-offs between late orders, energy, changeovers and finish time.")
{
    new SolveCommand(),
    new CheckCommand(),
    new ReportCommand(),
    new PlanCommand(),
    new TemplateCommand(),
    new ConvertCommand(),
    new GenerateCommand(),
    new AlgorithmsCommand(),
    new CompareCommand(),
    new ExportModelCommand(),
    new ServeCommand(),
    new RunsCommand(),
    new WatchCommand(),
    new ResultCommand(),
    new CancelCommand(),
    new DeleteCommand(),
};
ExampleHelp.Install(root);

var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    return Messages.Fail(ExitCode.BadInput, Usage.Explain(parsed));
}

try
{
    return await parsed.InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception fault) when (fault is InputException or RunNotFoundException)
{
    return Messages.Fail(ExitCode.BadInput, fault.Message);
}
catch (SchedulerUnavailableException error) when (error.InnerException is HttpRequestException { StatusCode: null })
{
    return Messages.Fail(ExitCode.Failure, $"--server: {error.Message.TrimEnd('.')}. Check that osched serve is running there.");
}
catch (Exception error) when (error is SchedulerException or IOException or UnauthorizedAccessException)
{
    return Messages.Fail(ExitCode.Failure, error.Message);
}
catch (Exception error) when (Environment.GetEnvironmentVariable("OSCHED_LOG") is null)
{
    return Messages.Fail(ExitCode.Failure, $"unexpected failure: {error.Message} Set OSCHED_LOG=warning for details.");
}
