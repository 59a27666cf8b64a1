"""Renders a JSON list of cases from stdin with Jinja, set up as cookiecutter sets it up."""
import json
import resource
import signal
import sys
import warnings
from collections import OrderedDict

from jinja2 import DictLoader, Environment, StrictUndefined, TemplateSyntaxError

warnings.simplefilter("ignore")


def give_up(*_):
    raise TimeoutError("the case took too long")


# A random case can ask for a huge string or a huge power.
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
signal.signal(signal.SIGVTALRM, give_up)


def render(case, variables):
    environment = Environment(
        undefined=StrictUndefined,
        loader=DictLoader(case.get("files", {})),
        extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
        **{"keep_trailing_newline": True, **case.get("options", {})},
    )
    environment.filters["jsonify"] = lambda obj, indent=4: json.dumps(obj, sort_keys=True, indent=indent)
    context = json.loads(variables)
    context["cookiecutter"] = json.loads(variables, object_pairs_hook=OrderedDict)["cookiecutter"]
    template = None
    try:
        # The timer repeats, because Jinja's optimizer swallows the first error and tries again.
        signal.setitimer(signal.ITIMER_VIRTUAL, 1, 1)
        template = environment.from_string(case["text"])
        return {"text": template.render(context)}
    except Exception as error:
        # Jinja's optimizer can fail on a constant in a branch that would never run.
        crashed = template is None and not isinstance(error, (TemplateSyntaxError, SyntaxError))
        # It also writes an infinite constant into its code as the undefined name inf.
        crashed = crashed or isinstance(error, NameError)
        return {"error": f"{type(error).__name__}: {error}", "compilerCrashed": crashed}
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


request = json.load(sys.stdin)
json.dump([render(case, request["variables"]) for case in request["cases"]], sys.stdout)
