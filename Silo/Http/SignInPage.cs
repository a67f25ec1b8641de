using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace OrleansSched.Silo;

/// <summary>
/// The page on which a browser shows the token. It needs no other file, because every other is behind the token.
/// </summary>
internal static class SignInPage
{
    /// <summary>Anyone may post here, so the body must be small.</summary>
    private const int LargestBody = 4096;

    public static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        routes.MapGet(
                AccessFilter.SignInPath,
                (AccessFilter access) => access.HasToken ? Page(isWrong: false) : Results.Redirect("/"))
            .ExcludeFromDescription();
        routes.MapPost(AccessFilter.SignInPath, Submit).ExcludeFromDescription();
    }

    private static async Task<IResult> Submit(HttpContext context, AccessFilter access)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LargestBody;
        var isForm = context.Request.GetTypedHeaders().ContentType?.MediaType == "application/x-www-form-urlencoded";
        try
        {
            var typed = isForm ? (await context.Request.ReadFormAsync(context.RequestAborted))["token"].ToString() : "";
            return access.SignIn(context, typed.Trim()) ? Results.Redirect("/") : Page(isWrong: true);
        }
        catch (InvalidDataException)
        {
            return Page(isWrong: true);
        }
    }

    private static IResult Page(bool isWrong) => Results.Content(
        $$"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Sign in · OrleansSched</title>
        <link rel="icon" href="data:,">
        <style>
          :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
          form { display: grid; gap: .75rem; max-width: 22rem; margin: 18vh auto; padding: 0 1rem; }
          h1, p { margin: 0; }
          input, button { font: inherit; padding: .5rem .75rem; }
          [role=alert] { color: light-dark(#b3261e, #ffb4ab); }
        </style>
        <form method="post">
          <h1>OrleansSched</h1>
          <label for="token">The token of this node</label>
          <input id="token" name="token" type="password" autocomplete="current-password" required autofocus>
          {{(isWrong ? "<p role=\"alert\">That is not the token.</p>" : "")}}
          <button>Sign in</button>
        </form>
        </html>
        """,
        "text/html; charset=utf-8",
        statusCode: isWrong ? StatusCodes.Status401Unauthorized : StatusCodes.Status200OK);
}
