using Coterie.Contracts.Json;
using Coterie.Engine.Budget;
using Coterie.Formats;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace Coterie.Silo.Http.Pipeline;

/// <summary>An error, as RFC 9457 problem details.</summary>
/// <param name="Detail">One sentence for people.</param>
/// <param name="Code">Stable, for programs.</param>
internal sealed record Problem(string Type, string Title, int Status, string Detail, string Code);

internal static partial class Problems
{
    public const string ContentType = "application/problem+json";

    // Operators filter logs by this name, so it does not follow the namespace.
    private const string LogCategory = "Coterie.Silo.Http.Problem";

    public static CoterieException Invalid(string message) => new(ErrorCodes.InvalidRequest, message);

    public static async Task HandleAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(context);
            int status = context.Response.StatusCode;
            if (!context.Response.HasStarted && status is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed)
            {
                string route = SafeText.Quote($"{context.Request.Method} {context.Request.Path}");
                await WriteAsync(context, status, "unknown-route", $"There is no route {route}; /openapi/v1.json lists them.");
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // There is nobody left to tell.
        }
        catch (CoterieException error)
        {
            if (HasBegun(context.Response) || StatusOf(error.Code) == StatusCodes.Status500InternalServerError)
            {
                LogRefusal(LoggerOf(context), RouteOf(context), HasBegun(context.Response) ? "was cut off" : "failed", error.Message);
            }

            await WriteAsync(context, StatusOf(error.Code), error.Code, error.Message);
        }
        catch (Exception error) when (error.IsOutOfMemory())
        {
            CoterieException refusal = LoggerOf(context).RanOutOfMemory(error, RouteOf(context));
            await WriteAsync(context, StatusOf(refusal.Code), refusal.Code, refusal.Message);
        }
        catch (BadHttpRequestException error)
        {
            await WriteAsync(context, error.StatusCode, ErrorCodes.InvalidRequest, error.Message);
        }
        catch (Exception error)
        {
            LogFailure(LoggerOf(context), error, RouteOf(context));
            string message = $"The request failed inside Coterie ({error.GetType().Name}); the server's log has more.";
            await WriteAsync(context, StatusCodes.Status500InternalServerError, ErrorCodes.Internal, message);
        }
    }

    private static ILogger LoggerOf(HttpContext context) =>
        context.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger(LogCategory);

    private static string RouteOf(HttpContext context) =>
        $"{context.Request.Method} {SafeText.Shorten(context.Request.Path.ToUriComponent(), 200)}";

    private static bool HasBegun(HttpResponse response) => response.HasStarted || response.BodyWriter.UnflushedBytes > 0;

    private static int StatusOf(string code) => code switch
    {
        ErrorCodes.InvalidRequest or ErrorCodes.InvalidOption => StatusCodes.Status400BadRequest,
        ErrorCodes.InvalidFile or ErrorCodes.UnknownVertex => StatusCodes.Status400BadRequest,
        ErrorCodes.Unauthorized => StatusCodes.Status401Unauthorized,
        ErrorCodes.Forbidden => StatusCodes.Status403Forbidden,
        ErrorCodes.UnknownGraph or ErrorCodes.UnknownVersion or ErrorCodes.UnknownJob => StatusCodes.Status404NotFound,
        ErrorCodes.NoResult => StatusCodes.Status409Conflict,
        ErrorCodes.GraphChanged => StatusCodes.Status412PreconditionFailed,
        ErrorCodes.LimitExceeded or ErrorCodes.QuotaExceeded => StatusCodes.Status413PayloadTooLarge,
        ErrorCodes.KeyReused => StatusCodes.Status422UnprocessableEntity,
        ErrorCodes.Busy => StatusCodes.Status429TooManyRequests,
        ErrorCodes.Unavailable => StatusCodes.Status503ServiceUnavailable,
        ErrorCodes.Timeout => StatusCodes.Status504GatewayTimeout,
        _ => StatusCodes.Status500InternalServerError,
    };

    private static async Task WriteAsync(HttpContext context, int status, string code, string message)
    {
        HttpResponse response = context.Response;
        if (!HasBegun(response))
        {
            response.StatusCode = status;
            response.Headers.Remove("ETag");
            response.Headers.Remove(CoterieJson.NoteHeader);
            response.Headers.ContentDisposition = default;
            response.Headers.RetryAfter = status is 429 or 503 ? "1" : default;
            response.Headers.WWWAuthenticate = status is 401 ? AccessControl.Challenge(context.Request) : default;
            Problem problem = new("about:blank", ReasonPhrases.GetReasonPhrase(status), status, message, code);
            await response.WriteAsJsonAsync(problem, CoterieJson.Streaming, ContentType);
        }
        else if (response.ContentType == CoterieJson.LinesType)
        {
            using JsonLines lines = new(response);
            lines.Write(new { Error = new SearchError(code, message) });
        }
        else
        {
            // A download that just ended would pass for a whole one.
            context.Abort();
        }
    }

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private static partial void LogFailure(ILogger logger, Exception error, string route);

    [LoggerMessage(LogLevel.Error, "{Route} {Outcome}: {Cause}")]
    private static partial void LogRefusal(ILogger logger, string route, string outcome, string cause);
}
