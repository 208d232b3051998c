using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace TaskQuant.Hil;

/// <summary>
/// A hosted piece of work whose end is the program's. Left to itself, the host would outlive a worker that returns,
/// and exit with 0 after one that throws.
/// </summary>
internal abstract class Worker(IHostApplicationLifetime lifetime) : BackgroundService
{
    /// <summary>Stays at this if the work does not end when the host is told to stop.</summary>
    public int ExitStatus { get; private set; } = Exit.Interrupted;

    /// <summary>Hosts a worker until it ends, or Ctrl-C or SIGTERM ends it, and returns its exit status.</summary>
    public static int Host<T>(Settings settings)
        where T : Worker
    {
        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddProvider(new TerminalLog()).AddFilter("Microsoft", LogLevel.Warning);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(8))
            .AddSingleton(Options.Create(settings))
            .AddSingleton<T>()
            .AddHostedService(services => services.GetRequiredService<T>());
        IHost host = builder.Build();
        T worker = host.Services.GetRequiredService<T>();
        host.Run();
        return worker.ExitStatus;
    }

    protected sealed override Task ExecuteAsync(CancellationToken stoppingToken) => Task.Factory.StartNew(
        () =>
        {
            ExitStatus = Exit.Guarded(() => Work(stoppingToken));
            lifetime.StopApplication();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    protected abstract int Work(CancellationToken cancel);
}
