import argparse

from .greeting import greet


def main() -> None:
    parser = argparse.ArgumentParser(prog=__package__)
    parser.add_argument("name", nargs="?", default="world", help="whom to greet")
    print(greet(parser.parse_args().name))


if __name__ == "__main__":
    main()
