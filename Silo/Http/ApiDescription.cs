using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace OrleansSched.Silo;

/// <summary>What the OpenAPI document cannot take from the routes themselves.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = route => route.RelativePath is { } path
            && (path.StartsWith("api/runs", StringComparison.Ordinal) || path == "api/algorithms");
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "OrleansSched", Version = "1", Description = "Times are in seconds." };
            document.Components ??= new();
            document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
            {
                ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
            };
            document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
            return Task.CompletedTask;
        });
        options.AddOperationTransformer(async (operation, context, cancellationToken) =>
        {
            // The route reads its own body, to be strict with it.
            if (operation.OperationId == "submitRun")
            {
                var schema = await context.GetOrCreateSchemaAsync(typeof(Submission), null, cancellationToken);
                operation.RequestBody = new OpenApiRequestBody
                {
                    Required = true,
                    Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = schema } },
                };
            }
        });
        options.AddSchemaTransformer((schema, context, _) =>
        {
            var type = context.JsonTypeInfo.Type;
            if (type == typeof(TimeSpan) || type == typeof(TimeSpan?))
            {
                schema.Type = JsonSchemaType.Number | (type == typeof(TimeSpan) ? 0 : JsonSchemaType.Null);
                schema.Pattern = null;
            }

            return Task.CompletedTask;
        });
    }
}
