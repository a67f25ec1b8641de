using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>A form of the page, with at most one file. Its fields have the names of the command line's options.</summary>
internal sealed class PostedForm(IFormCollection fields, string? fileName, byte[]? content)
{
    /// <summary>In memory, because a node's container need have no folder to write to.</summary>
    private static readonly FormOptions Options = new()
    {
        MultipartBodyLengthLimit = Limits.FileBytes,
        MemoryBufferThreshold = int.MaxValue,
    };

    /// <summary>Further uploads wait unread, so that they take no memory.</summary>
    private static readonly SemaphoreSlim UploadSlots = new(WorkQueue.MostAtOnce);

    /// <summary>A field; null if it is absent or empty.</summary>
    public string? this[string name] => fields[name].ToString() is { Length: > 0 } text ? text : null;

    /// <summary>Reads a request's form, and answers it on the <see cref="WorkQueue"/>.</summary>
    public static async Task<IResult> Answer(HttpRequest http, Func<PostedForm, IResult> answer)
    {
        var aborted = http.HttpContext.RequestAborted;
        await UploadSlots.WaitAsync(aborted);
        try
        {
            var form = await Read(http);
            return await WorkQueue.Do(() => answer(form), aborted);
        }
        finally
        {
            UploadSlots.Release();
        }
    }

    /// <summary>The file as an instance; null without a file.</summary>
    public InstanceFile? Instance() => content is null ? null : InputFile.Blaming(fileName!, () =>
    {
        var number = (int)Math.Clamp(this["instance"] is { } text ? Number(text, "--instance") : 1, 0, int.MaxValue);
        var file = InstanceFile.Read(content, fileName!, this["format"], number, SheetOptions.From(name => this[name]));
        return file.Count == 1 ? file : file with
        {
            Notes = [.. file.Notes, $"This is instance {number} of the file's {file.Count}. Choose another with --instance."],
        };
    });

    /// <summary>The file as text; null without a file.</summary>
    public string? FileText() =>
        content is null ? null : InputFile.Blaming(fileName!, () => Encoding.UTF8.GetString(InputFile.ToUtf8(content).Span));

    public static decimal Number(string text, string place) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw InputException.At(place, $"\"{text}\" is not a number. Write it like 1.5.");

    private static async Task<PostedForm> Read(HttpRequest http)
    {
        var aborted = http.HttpContext.RequestAborted;
        try
        {
            var form = http.HasFormContentType
                ? await http.ReadFormAsync(Options, aborted)
                : throw new InputException("the request is no form.");
            if (form.Files is not [var file, ..])
            {
                return new(form, null, null);
            }

            var content = new byte[file.Length];
            await using var stream = file.OpenReadStream();
            await stream.ReadExactlyAsync(content, aborted);
            return new(form, file.FileName, content);
        }
        catch (Exception fault)
            when (fault is InvalidDataException or NotSupportedException or (IOException and not BadHttpRequestException))
        {
            throw new InputException($"the upload cannot be read. {fault.Message}", fault);
        }
    }
}
