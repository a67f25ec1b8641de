using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Net.Http.Headers;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>The page's files, and the routes that only the page calls. They change with it, and are no part of the API.</summary>
internal static class PageEndpoints
{
    /// <summary>Leaves room for the rest of a download's name within any file system's limit.</summary>
    private const int LongestStem = 80;

    private static readonly FileExtensionContentTypeProvider Types = new();

    /// <summary>The files change only with the assembly.</summary>
    private static readonly EntityTagHeaderValue Build = new($"\"{typeof(PageEndpoints).Module.ModuleVersionId:N}\"");

    internal static void MapPage(this IEndpointRouteBuilder routes)
    {
        var page = routes.MapGroup("").ExcludeFromDescription();
        page.MapGet("/", (HttpResponse response) => Asset(Assets.Page, "index.html", response));
        page.MapGet("/page/{**path}", (string path, HttpResponse response) => Asset(Assets.Page, path, response));

        var api = page.MapGroup("/api/page");
        api.MapGet("/examples", () => View(Assets.Examples.Paths.OrderBy(Path.GetFileNameWithoutExtension)));
        api.MapGet("/examples/{name}", (string name, HttpResponse response) => Asset(Assets.Examples, name, response));
        api.MapGet("/template.xlsx", () => Download("template.xlsx", InstanceSheets.WriteTemplate));
        api.MapPost("/instances", (HttpRequest http) => PostedForm.Answer(http, form => View(Upload.Of(form))));

        var viewModels = new ResultViewCache(routes.ServiceProvider.GetRequiredService<IGrainFactory>());
        routes.ServiceProvider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopped.Register(viewModels.Dispose);
        MapRun(api.MapGroup("/runs/{id}"), viewModels);
    }

    private static void MapRun(RouteGroupBuilder run, ResultViewCache viewModels)
    {
        run.MapGet("/outline", async (string id, CancellationToken aborted) =>
        {
            var instance = await viewModels.OutlineOf(id, aborted);
            return View(new { clock = ClockView.Of(instance), mode = instance.Mode });
        });
        Get("/front", viewModel => View(viewModel.Front()));
        Get("/review", viewModel => Review(viewModel, JobOrder.ByDueDate(viewModel.Instance)));
        Get("/report.html", viewModel => Download($"{Stem(viewModel)}.html", file => Report.Write(viewModel, file)));
        Get("/result.json", viewModel =>
            Download($"{Stem(viewModel)}-result.json", file => ResultJson.Write(viewModel.Result, file)));
        Get("/instance.json", viewModel =>
            Download($"{Stem(viewModel)}.json", file => InstanceJsonWriter.Write(viewModel.Instance, file)));
        run.MapPost("/review", (string id, HttpRequest http) => Post(id, 0, http, (viewModel, form) =>
            Review(viewModel, JobOrder.Parse(form.FileText() ?? form["order"] ?? "", viewModel.Instance))));

        GetSchedule("", (viewModel, index) => View(viewModel.Schedule(index)));
        GetSchedule("/review", (viewModel, index) =>
            View(ReviewView.Of(ScheduleReview.OfEntry(viewModel.Instance, viewModel.Result, index))));
        GetPlan("xlsx", PlanSheets.WriteWorkbook);
        GetPlan("csv", PlanSheets.WriteCsv);
        run.MapPost("/schedules/{index:int}/replan", (string id, int index, HttpRequest http) =>
            Post(id, index, http, (viewModel, form) => View(Replan.Of(viewModel, index, form))));

        void Get(string path, Func<ResultViewModel, IResult> answer) =>
            run.MapGet(path, (string id, CancellationToken aborted) => Answer(id, 0, answer, aborted));

        void GetSchedule(string path, Func<ResultViewModel, int, IResult> answer) => run.MapGet(
            $"/schedules/{{index:int}}{path}",
            (string id, int index, CancellationToken aborted) =>
                Answer(id, index, viewModel => answer(viewModel, index), aborted));

        async Task<IResult> Answer(string id, int index, Func<ResultViewModel, IResult> answer, CancellationToken aborted)
        {
            var viewModel = await viewModels.Of(id, index);
            return await WorkQueue.Do(() => answer(viewModel), aborted);
        }

        async Task<IResult> Post(string id, int index, HttpRequest http, Func<ResultViewModel, PostedForm, IResult> answer)
        {
            var viewModel = await viewModels.Of(id, index);
            return await PostedForm.Answer(http, form => answer(viewModel, form));
        }

        void GetPlan(string type, Action<Instance, Result, Stream, int?> write) => GetSchedule(
            $"/plan.{type}",
            (viewModel, index) => Download(
                $"{Stem(viewModel)}-plan-{index + 1}.{type}",
                file => write(viewModel.Instance, viewModel.Result, file, index)));
    }

    private static IResult View<T>(T view) => Results.Json(view, WireJson.Options);

    private static IResult Review(ResultViewModel viewModel, IReadOnlyList<PlannedJob> order) =>
        View(ReviewView.Of(ScheduleReview.OfOrder(viewModel.Instance, order, viewModel.Result)));

    private static IResult Asset(Assets assets, string path, HttpResponse response)
    {
        response.Headers.CacheControl = "no-cache";
        return assets.Open(path) is { } content ? Results.Stream(content, TypeOf(path), entityTag: Build) : Results.NotFound();
    }

    private static IResult Download(string name, Action<Stream> write)
    {
        // The writers are synchronous, and a response's own stream is not.
        var content = new MemoryStream();
        write(content);
        content.Position = 0;
        return Results.Stream(content, TypeOf(name), name);
    }

    private static string? TypeOf(string path) => Types.TryGetContentType(path, out var type) ? type : null;

    /// <summary>An instance's name can be any text, and a file's cannot.</summary>
    private static string Stem(ResultViewModel viewModel)
    {
        var letters = viewModel.Instance.Name.Take(LongestStem);
        var stem = string.Concat(letters.Select(letter => char.IsLetterOrDigit(letter) ? letter : ' '));
        return string.Join('-', stem.Split(' ', StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("plan"));
    }
}
