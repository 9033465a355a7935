"""Prints figures beside the published ones, and plots curves."""


def report(what, ours, published=None):
    values = " ".join(
        f"{100 * value:5.1f}" for value in (ours if hasattr(ours, "__len__") else [ours])
    )
    print(
        f"  {what:<58}{values} %" + (f"   published: {published}" if published else ""), flush=True
    )


def plot(path, xs, panels, x_label):
    """`panels` maps each vertical axis's label to its curves by name."""
    from matplotlib.figure import Figure

    figure = Figure((max(6, 4.5 * len(panels)), 3.4), dpi=110, layout="constrained")
    for index, (y_label, curves) in enumerate(panels.items(), start=1):
        axes = figure.add_subplot(1, len(panels), index, xlabel=x_label, ylabel=y_label)
        for (name, values), style in zip(curves.items(), ("o--", "s-", "^-", "v-"), strict=False):
            axes.plot(xs, values, style, label=name, markersize=4)
        axes.set_ylim(bottom=0)
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(path)
