using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace Coterie.Tests.Support;

internal enum S3Fault
{
    None,
    Busy,
    CutOff,
    DamagedAnswer,
    DamagedUpload,
    NotImplemented,
}

/// <summary>Stands before an <see cref="S3Process"/>, counts what passes, and makes the faults that a sound server does not.</summary>
internal sealed class S3Proxy(S3Process server) : IAsyncDisposable
{
    private readonly HttpClient _http = new();
    private WebApplication? _app;

    public string Url => _app!.Urls.Single();

    /// <summary>The method of each request, and the size of its answer.</summary>
    public ConcurrentQueue<(string Method, int Bytes)> Passed { get; } = [];

    /// <summary>Is asked before each request is passed on.</summary>
    public Func<HttpRequest, Task<S3Fault>> Choose { get; set; } = _ => Task.FromResult(S3Fault.None);

    public async Task<S3Proxy> StartAsync()
    {
        _app = await MockServer.StartAsync(ForwardAsync);
        return this;
    }

    public void Make(S3Fault fault, int times = int.MaxValue) =>
        Choose = _ => Task.FromResult(Interlocked.Decrement(ref times) >= 0 ? fault : S3Fault.None);

    public async ValueTask DisposeAsync()
    {
        await _app!.DisposeAsync();
        _http.Dispose();
    }

    private static byte[] Damage(byte[] bytes, bool isWanted)
    {
        if (isWanted && bytes.Length > 0)
        {
            bytes[^1] ^= 1;
        }

        return bytes;
    }

    private async Task ForwardAsync(HttpContext context)
    {
        using MemoryStream upload = new();
        await context.Request.Body.CopyToAsync(upload);
        S3Fault fault = await Choose(context.Request);
        if (fault is S3Fault.Busy or S3Fault.NotImplemented)
        {
            context.Response.StatusCode = fault == S3Fault.Busy ? 503 : 501;
            return;
        }

        string target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        using HttpRequestMessage request = new(new(context.Request.Method), server.Url + target);
        request.Content = new ByteArrayContent(Damage(upload.ToArray(), fault == S3Fault.DamagedUpload));
        foreach ((string name, StringValues values) in context.Request.Headers)
        {
            string value = values.ToString();
            _ = request.Headers.TryAddWithoutValidation(name, value) || request.Content.Headers.TryAddWithoutValidation(name, value);
        }

        using HttpResponseMessage answer = await _http.SendAsync(request);
        byte[] body = Damage(await answer.Content.ReadAsByteArrayAsync(), fault == S3Fault.DamagedAnswer);
        Passed.Enqueue((context.Request.Method, body.Length));
        context.Response.StatusCode = (int)answer.StatusCode;
        foreach ((string name, IEnumerable<string> values) in answer.Headers.Concat(answer.Content.Headers))
        {
            context.Response.Headers[name] = name == "Transfer-Encoding" ? [] : values.ToArray();
        }

        // Kestrel closes the connection after a body that is shorter than its stated length.
        if (body.Length > 0)
        {
            await context.Response.Body.WriteAsync(body.AsMemory(0, fault == S3Fault.CutOff ? body.Length / 2 : body.Length));
        }
    }
}
