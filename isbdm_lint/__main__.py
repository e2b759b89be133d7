from isbdm_lint.process import run

if __name__ == "__main__":
    run()
