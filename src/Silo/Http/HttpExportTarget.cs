using Coterie.Contracts.Json;
using Coterie.Engine.Export;

namespace Coterie.Silo.Http;

/// <summary>An export as the answer to a request.</summary>
internal sealed class HttpExportTarget(HttpResponse response) : IExportTarget
{
    public Stream Body => response.Body;

    public void Describe(string mediaType, string? fileName, IReadOnlyList<string> notes)
    {
        response.ContentType = mediaType.StartsWith("text/", StringComparison.Ordinal) ? mediaType + "; charset=utf-8" : mediaType;
        if (fileName is not null)
        {
            response.Headers.ContentDisposition = $"attachment; filename=\"{fileName}\"";
        }

        foreach (string note in notes)
        {
            response.Headers.Append(CoterieJson.NoteHeader, note);
        }
    }
}
